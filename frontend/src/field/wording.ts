import { fixed, titled, type inUnit } from "../ui/format";
import { partsOf, type Entry, type Kind, type Position } from "./merging";
import { sptResult } from "./spt";

export type Units = ReturnType<typeof inUnit>;

export const KIND_NAMES: Record<Kind, string> = {
  layer: "Layer",
  spt: "SPT",
  sample: "Sample",
  water: "Water",
  core: "Core",
  photo: "Photo",
  remark: "Remark",
};
const FIELD_NAMES: Record<string, string> = {
  kind: "Kept or removed",
  text: "Description",
  is_finished: "Finished",
};
const LENGTHS = ["top", "base", "depth", "ground_level"];

export function spanOf({ top, base }: Pick<Entry, "top" | "base">, units: Units): string {
  if (base == null) return units.length(top ?? null);
  return `${fixed((top ?? 0) / units.size, 2)} – ${units.length(base)}`;
}

export function sptWords({ blows, step_mm, last_mm }: Entry): string {
  if (!blows?.length || blows.includes(null)) return "";
  const [n, isRefusal] = sptResult(blows as number[], step_mm ?? 75, last_mm ?? null);
  return isRefusal ? `Refusal, N over ${n}` : `N = ${n}`;
}

export function summaryOf(entry: Entry): string {
  const core = (["tcr", "scr", "rqd"] as const).map(
    (name) => entry[name] != null && `${name.toUpperCase()} ${entry[name]}%`,
  );
  const { unit, type, reference, water, text } = entry;
  return [unit, type, reference, water && titled(water), sptWords(entry), ...core, text]
    .filter(Boolean)
    .join(" · ");
}

export function positionWords(
  { source, longitude, latitude, accuracy_m, x, y }: Position,
  units: Units,
): string {
  if (longitude === undefined || latitude === undefined)
    return `E ${units.length(x ?? null)}, N ${units.length(y ?? null)}`;
  const how = {
    gps: `GPS, within ${units.length(accuracy_m ?? null)}`,
    map: "from the plan",
    plan: "as planned",
    typed: "typed",
  };
  return `${fixed(latitude, 6)}°, ${fixed(longitude, 6)}° (${how[source]})`;
}

/** What a conflict is about. */
export function questionOf(field: string, entry: Entry | null | undefined, units: Units): string {
  const name = partsOf(field)[1];
  const about = entry
    ? ` of the ${KIND_NAMES[entry.kind].toLowerCase()} at ${units.length(entry.top ?? null)}`
    : "";
  return `${FIELD_NAMES[name] ?? titled(name)}${about}`;
}

export function answerOf(field: string, value: unknown, units: Units): string {
  const name = partsOf(field)[1];
  if (name === "kind") return value ? "Keep it" : "Remove it";
  if (value === null || value === "") return "Nothing";
  if (name === "position") return positionWords(value as Position, units);
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return LENGTHS.includes(name) ? units.length(value as number) : String(value);
}
