import type { Entry, Merged } from "./merging";
import { sptResult } from "./spt";
import { KIND_NAMES, type Units } from "./wording";

export interface Warning {
  /** Absent for the hole itself. */
  entry?: string;
  message: string;
}

const [SAME_DEPTH, DEEPEST, HIGHEST_LEVEL, MOST_BLOWS] = [0.0051, 13_000, 9000, 1000];
const MOST_PERCENT = { tcr: 110, scr: 110, rqd: 100 };

/** What the office's checks will say of a log. */
export function warningsOf({ header, entries }: Merged, units: Units): Warning[] {
  const found: Warning[] = [];
  const warn = (message: string | false, entry?: string) => message && found.push({ entry, message });
  const { position, ground_level: level, depth } = header;
  warn(!position && "It has no position.");
  warn(
    Boolean(position?.crs) && (position?.x == null || position.y == null) && "It has only one coordinate.",
  );
  warn(Boolean(position) && level == null && "It has no ground level. The office will estimate one.");
  warn(Math.abs(level ?? 0) > HIGHEST_LEVEL && "Its ground level cannot be true.");
  let reached: number | undefined;
  for (const entry of entries) {
    const { id, kind, top, base } = entry;
    const fault = faultOf(entry);
    warn(fault && `${KIND_NAMES[kind]}${top == null ? "" : ` at ${units.length(top)}`}: ${fault}.`, id);
    if (fault || kind !== "layer" || top == null || base == null) continue;
    if (reached !== undefined) {
      warn(
        top > reached + SAME_DEPTH &&
          `Nothing is logged from ${units.length(reached)} to ${units.length(top)}.`,
        id,
      );
      warn(top < reached - SAME_DEPTH && `The layer at ${units.length(top)} overlaps the one above.`, id);
    }
    reached = Math.max(reached ?? 0, base);
  }
  warn(Boolean(depth && (reached ?? 0) > depth + SAME_DEPTH) && "It is logged to below its final depth.");
  const sounded = entries.filter(({ kind }) => !["water", "photo", "remark"].includes(kind));
  const length = Math.max(depth ?? 0, ...sounded.map(({ top, base }) => base ?? top ?? 0));
  for (const { id, kind, top } of entries)
    warn(
      kind === "water" && length > 0 && (top ?? 0) > length + SAME_DEPTH && "The water is below the hole.",
      id,
    );
  return found;
}

function faultOf(entry: Entry): string | false {
  const { kind, top, base, blows } = entry;
  if (top == null) return "it has no depth";
  if ((top < 0 && kind !== "water") || (base ?? top) > DEEPEST) return "this is no depth below ground";
  if (base == null ? kind === "layer" || kind === "core" : base <= top)
    return "it needs a base below its top";
  if (kind === "remark" && !entry.text) return "it has no text";
  if (kind === "spt") {
    if (!blows?.length || blows.includes(null)) return "an increment has no blows";
    return (
      sptResult(blows as number[], entry.step_mm ?? 75, null)[0] > MOST_BLOWS && "this N is hardly possible"
    );
  }
  if (kind !== "core") return false;
  const given = (["tcr", "scr", "rqd"] as const).filter((name) => entry[name] != null);
  if (!given.length) return "it has no recovery";
  const isOdd = given.some((name) => (entry[name] ?? 0) < 0 || (entry[name] ?? 0) > MOST_PERCENT[name]);
  return isOdd && "this recovery is hardly possible";
}
