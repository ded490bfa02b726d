/** An excavation's keys and values, as in its TOML file. */
export type Table = Record<string, unknown>;
export type Path = readonly (string | number)[];

export function valueAt(table: Table, path: Path): unknown {
  return path.reduce<unknown>((value, step) => (value as Table | undefined)?.[step], table);
}

/** Returns a copy with one value changed. With undefined, that key or row is taken out. */
export function withValue<T>(holder: T, [step, ...rest]: Path, value: unknown): T {
  if (step === undefined) return value as T;
  const inner = withValue((holder as Table | undefined)?.[step], rest, value);
  if (Array.isArray(holder)) {
    return holder.toSpliced(step as number, 1, ...(inner === undefined ? [] : [inner])) as T;
  }
  const entries = Object.entries({ ...holder, [step]: inner });
  return Object.fromEntries(entries.filter(([, each]) => each !== undefined)) as T;
}

/** The name that the server gives a field in a refusal. Its lists count from 1. */
export function nameOf(path: Path): string {
  return ["definition", ...path.map((step) => (typeof step === "number" ? step + 1 : step))].join(".");
}

/** Reads "1.5, 6" as numbers. A word stays as it is, for the server to refuse. */
export function numbersIn(text: string): (number | string)[] {
  const words = text.split(/[\s,;]+/).filter(Boolean);
  return words.map((word) => (Number.isFinite(Number(word)) ? Number(word) : word));
}
