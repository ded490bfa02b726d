const NATURAL = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

export type Value = string | number | null;

/** "BH2" comes before "BH10". What is missing comes last, whichever the direction. */
export function sorted<Row>(rows: Row[], valueOf: (row: Row) => Value, sign: 1 | -1): Row[] {
  return rows.toSorted((one, other) => {
    const [a, b] = [valueOf(one), valueOf(other)].map((value) => (value === "" ? null : value));
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return sign * (typeof a === "number" ? a - Number(b) : NATURAL.compare(String(a), String(b)));
  });
}
