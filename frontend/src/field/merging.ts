/** What a log says, given its changes. portal/field/merging.py has the rules, and the same cases test both. */

export type Values = Record<string, unknown>;

export interface Change {
  id: string;
  log: string;
  /** Seconds since 1970. */
  at: number;
  values: Values;
  replaces: string[];
  author: string;
}

export interface Position {
  source: "gps" | "map" | "typed" | "plan";
  longitude?: number;
  latitude?: number;
  accuracy_m?: number;
  crs?: string;
  x?: number | null;
  y?: number | null;
}

type Filled<T> = { [Name in keyof T]?: T[Name] | null };

export type Header = Filled<{
  name: string;
  position: Position;
  ground_level: number;
  depth: number;
  method: string;
  logged_by: string;
  start_date: string;
  is_finished: boolean;
}>;

export type Kind = "layer" | "spt" | "sample" | "water" | "core" | "remark" | "photo";

export type Entry = { id: string; kind: Kind } & Filled<
  Record<"top" | "base" | "last_mm" | "step_mm" | "tcr" | "scr" | "rqd", number> &
    Record<"text" | "unit" | "reference" | "type" | "water" | "date", string> & { blows: (number | null)[] }
>;

export interface Merged {
  header: Header;
  /** From the top down. */
  entries: Entry[];
  /** The changes whose values stand, by field. */
  standing: Map<string, Change[]>;
  conflicts: string[];
}

/** Equal for equal values, in whatever order a database has left their members. */
export function spelled(value: unknown): string {
  const isObject = value && typeof value === "object" && !Array.isArray(value);
  return JSON.stringify(isObject ? Object.entries(value).sort() : (value ?? null));
}

/** The entry's id, which is empty for the hole itself, and the name. */
export function partsOf(field: string): [string, string] {
  const slash = field.indexOf("/");
  return [field.slice(0, Math.max(slash, 0)), field.slice(slash + 1)];
}

export function valueOf(field: string, standing: Change[] = []): unknown {
  return standing.map(({ values }) => values[field]).findLast((each) => each !== null) ?? null;
}

export function merge(changes: Change[]): Merged {
  const writers = new Map<string, Change[]>();
  for (const change of changes.toSorted((a, b) => a.at - b.at || (a.id < b.id ? -1 : 1)))
    for (const field of Object.keys(change.values))
      writers.set(field, [...(writers.get(field) ?? []), change]);
  const [standing, parts, rivalled] = [
    new Map<string, Change[]>(),
    new Map<string, Values>(),
    [] as string[],
  ];
  for (const [field, own] of writers) {
    const replaced = new Set(own.flatMap(({ replaces }) => replaces));
    const left = own.filter(({ id }) => !replaced.has(id));
    const [kept, [entry, name]] = [left.length ? left : own, partsOf(field)];
    standing.set(field, kept);
    parts.set(entry, { ...parts.get(entry), [name]: valueOf(field, kept) });
    if (new Set(kept.map(({ values }) => spelled(values[field]))).size > 1) rivalled.push(field);
  }
  const entries = [...parts].flatMap(([id, own]) => (id && own.kind ? ({ id, ...own } as Entry) : []));
  const present = new Set(["", ...entries.map(({ id }) => id)]);
  return {
    header: parts.get("") ?? {},
    entries: entries.sort((a, b) => (a.top ?? 1e9) - (b.top ?? 1e9)),
    standing,
    conflicts: rivalled.filter((field) => present.has(partsOf(field)[0])),
  };
}
