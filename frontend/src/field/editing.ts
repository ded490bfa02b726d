import { newId } from "./ids";
import { merge, partsOf, spelled, valueOf, type Values } from "./merging";
import { useDevice, write, type Row, type Writes } from "./store";

export interface Target {
  project: string;
  log: string;
}

/** The fields of an entry. Naming its kind each time makes a removal elsewhere a conflict, not a loss. */
export function ofEntry({ id, kind }: { id: string; kind: string | null }, values: Values): Values {
  return Object.fromEntries(
    Object.entries({ kind, ...values }).map(([name, value]) => [`${id}/${name}`, value]),
  );
}

/** Returns whether it was kept. If not, the screen says so. */
async function keep(
  decide: (rows: Row[], user: string) => Writes,
  { project, log }: Target,
): Promise<boolean> {
  const { user } = useDevice.getState();
  try {
    await write(user, ({ changes }) =>
      decide(
        changes.filter((row) => row.project === project && row.log === log),
        user,
      ),
    );
    useDevice.setState({ fault: "" });
    return true;
  } catch (error) {
    useDevice.setState({ fault: (error as Error).message || (error as Error).name });
    return false;
  }
}

function changed(rows: Row[], author: string, target: Target, values: Values): Row {
  const { standing } = merge(rows);
  const fields = Object.keys(values);
  const seen = fields.flatMap((field) => (standing.get(field) ?? []) as Row[]);
  // The server does not have a refused change, so it cannot tell what that replaced.
  const replaces = seen.flatMap((row) => [row.id, ...(row.state === "refused" ? row.replaces : [])]);
  const own = rows.filter((row) => row.author === author);
  return {
    ...target,
    id: newId(),
    at: Math.max(Date.now(), ...own.map(({ at }) => Math.round(at * 1000) + 1)) / 1000,
    values,
    replaces: [...new Set(replaces)],
    author,
    state: "new",
    rivals: fields.flatMap((field) =>
      (standing.get(field) ?? []).flatMap(({ values: { [field]: value = null } }): Values[] =>
        spelled(value) === spelled(valueOf(field, standing.get(field))) ? [] : [{ [field]: value }],
      ),
    ),
    before: Object.fromEntries(fields.map((field) => [field, valueOf(field, standing.get(field))])),
  };
}

function lastUndoable(rows: Row[]): Row | undefined {
  return rows.filter(({ before }) => before).sort((a, b) => b.at - a.at)[0];
}

/** Keys that are `typed` in a row into one field make one change, until that is offered to the server. */
export function edit(
  target: Target,
  values: Values,
  { typed = false, ...more }: Writes & { typed?: boolean } = {},
) {
  return keep((rows, user) => {
    const last = lastUndoable(rows);
    const isSequel =
      typed &&
      last?.state === "new" &&
      spelled(Object.keys(last.values)) === spelled(Object.keys(values)) &&
      !rows.some(({ replaces }) => replaces.includes(last.id));
    const row = changed(isSequel ? rows.filter((each) => each !== last) : rows, user, target, values);
    return { ...more, changes: [row], dropped: isSequel ? [last.id] : [] };
  }, target);
}

/** The change that made a log cannot be undone. */
export function canUndo(rows: Row[]): boolean {
  const before = lastUndoable(rows)?.before;
  return Boolean(before && !("start_date" in before && "logged_by" in before));
}

export function undo(target: Target): Promise<boolean> {
  return keep((rows, user) => {
    const last = lastUndoable(rows);
    if (!last?.before || !canUndo(rows)) return {};
    const { standing } = merge(rows);
    // What somebody else has changed since is theirs, and so is an entry that they have worked on.
    const isOwn = (field: string) => standing.get(field)?.every(({ author }) => author === user);
    const own = Object.entries(last.before).filter(
      ([field]) => isOwn(field) && isOwn(field.replace(/\/.*/, "/kind")),
    );
    const isWorthIt = own.some(
      ([field, value]) => partsOf(field)[1] !== "kind" || value !== last.values[field],
    );
    const undoing = isWorthIt ? [changed(rows, user, target, Object.fromEntries(own))] : [];
    // Undoing a choice brings its rivals back, and so the question.
    const [first] = undoing;
    const rivals = first ? (last.rivals ?? []).map((values) => ({ ...first, id: newId(), values })) : [];
    return { changes: [last, ...undoing, ...rivals].map((row) => ({ ...row, before: undefined })) };
  }, target);
}

/** Offers refused changes again under new ids, and fetches whatever the server has under the old. */
export async function sendAsNew(target: Target): Promise<void> {
  await keep((rows) => {
    const ids = new Map(rows.filter(({ state }) => state === "refused").map(({ id }) => [id, newId()]));
    const site = useDevice.getState().sites.find(({ id }) => id === target.project);
    return {
      dropped: [...ids.keys()],
      changes: rows.flatMap((row) =>
        ids.has(row.id) ? { ...row, id: ids.get(row.id) as string, state: "new" as const, message: "" } : [],
      ),
      sites: site && [{ ...site, after: undefined }],
    };
  }, target);
}
