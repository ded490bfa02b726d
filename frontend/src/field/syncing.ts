/** Sends the outbox. Nothing is ever taken off the device: it is only marked as confirmed. */
import { create } from "zustand";
import { answer, api, ApiError } from "../api/client";
import { checksumOf } from "./photos";
import { isWaiting, openFor, picture, useDevice, write, type Photo, type Row } from "./store";

const [CHANGES_AT_ONCE, PIECE_BYTES] = [100, 256 << 10];
const [SETTLE_MS, EVERY_MS, PATIENCE_MS] = [3000, 20_000, 60_000];

export interface Hindrance {
  message: string;
  /** Waiting will not end it. */
  needsUser: boolean;
  needsSignIn?: boolean;
}

/** `sending` is the project that is under way, and `hindrances` are by project. */
export const useSync = create<{ sending: string; hindrances: Record<string, Hindrance | undefined> }>(() => ({
  sending: "",
  hindrances: {},
}));

let [isRunning, isWanted] = [false, false];

export async function sync(): Promise<void> {
  isWanted = true;
  if (isRunning) return;
  isRunning = true;
  while (isWanted) {
    isWanted = false;
    const { user, sites } = useDevice.getState();
    for (const { id } of sites) {
      const hindrance = await syncProject(user, id).then(() => undefined, hindranceOf);
      useSync.setState(({ hindrances }) => ({ sending: "", hindrances: { ...hindrances, [id]: hindrance } }));
    }
  }
  isRunning = false;
}

/** Safari has no background sync, so this runs only while the app is open. */
export function keepSyncing(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  useDevice.subscribe(({ user, changes }, old) => {
    if (user !== old.user) useSync.setState({ hindrances: {} });
    if (user === old.user && (changes === old.changes || !changes.some(({ state }) => state === "new")))
      return;
    clearTimeout(timer);
    timer = setTimeout(sync, user === old.user ? SETTLE_MS : 0);
  });
  setInterval(sync, EVERY_MS);
  addEventListener("online", sync);
  document.addEventListener("visibilitychange", sync);
}

export function unsentOf({ id, log, at, values, replaces }: Row) {
  return { id, log, at, values, replaces };
}

/** Marks a project's waiting changes as offered, before they leave, and returns them. */
export async function offer(user: string, project: string, most = Infinity): Promise<Row[]> {
  const { changes } = await write(user, (device) => ({
    changes: device.changes
      .filter((row) => row.project === project && isWaiting(row))
      .sort((a, b) => a.at - b.at)
      .slice(0, most)
      .map((row): Row => ({ ...row, state: "offered" })),
  }));
  return changes;
}

function hindranceOf(error: Error): Hindrance {
  const { status = -1, code = "" } = error instanceof ApiError ? error : {};
  if (status === 401 || code === "other_user")
    return { message: "Your sign-in has ended. Your work is safe here.", needsUser: true, needsSignIn: true };
  if (status === 404 || status === 403) {
    const message =
      "You may no longer log holes in this project. Save your work as a file, and give it to an editor.";
    return { message, needsUser: true };
  }
  return {
    message: status === 0 ? "No connection" : error.message,
    needsUser: status >= 400 && status < 429,
  };
}

async function syncProject(user: string, project: string): Promise<void> {
  // It renews the cookie that guards the requests, and shows that the server is in reach.
  const session = await answer(api.GET("/api/v1/session/", { signal: AbortSignal.timeout(PATIENCE_MS) }));
  // Somebody else has signed in to the portal in this browser. What they enter must be theirs.
  if (session.user && session.user.username !== user && useDevice.getState().user === user)
    await openFor(session.user.username);
  if (session.user?.username !== user) throw new ApiError(401);
  useSync.setState({ sending: project });
  while (await exchange(user, project));
  for (const photo of useDevice.getState().photos)
    if (photo.project === project && !photo.isConfirmed) await sendPhoto(user, photo);
}

/** Returns whether there is more to send or to fetch. */
async function exchange(author: string, project: string): Promise<boolean> {
  const sent = await offer(author, project, CHANGES_AT_ONCE);
  const after = useDevice.getState().sites.find(({ id }) => id === project)?.after;
  const reply = await answer(
    api.POST("/api/v1/projects/{project_id}/field/sync/", {
      params: { path: { project_id: project } },
      body: { author, changes: sent.map(unsentOf), after },
      signal: AbortSignal.timeout(PATIENCE_MS),
    }),
  );
  const receipts = new Map(reply.receipts.map((each) => [each.id, each]));
  await write(author, ({ changes, photos, sites }) => {
    const known = new Set(changes.map(({ id }) => id));
    const fresh = reply.changes.filter(({ id }) => !known.has(id));
    // The next key would replace a value that its typist has not seen.
    const isHeld = fresh.length > 0 && document.activeElement?.matches("input, textarea") && !reply.is_reset;
    if (isHeld) reply.has_more = false;
    const settled = changes.flatMap((row): Row | Row[] => {
      const receipt = receipts.get(row.id);
      if (receipt)
        return { ...row, state: receipt.message ? "refused" : "confirmed", message: receipt.message };
      const isLost = reply.is_reset && row.project === project && row.author === author;
      return isLost && row.state === "confirmed" ? { ...row, state: "offered" } : [];
    });
    const last = reply.changes.at(-1)?.id ?? (reply.is_reset ? undefined : after);
    return {
      changes: [
        ...settled,
        ...(isHeld ? [] : fresh).map((each): Row => ({ ...each, project, state: "confirmed" })),
      ],
      photos: photos.flatMap((each) =>
        reply.is_reset && each.project === project ? { ...each, isConfirmed: false } : [],
      ),
      sites: sites.flatMap((site) =>
        site.id === project
          ? { ...site, approved: reply.approved, after: isHeld || site.after !== after ? site.after : last }
          : [],
      ),
    };
  });
  return reply.has_more || reply.is_reset || sent.length === CHANGES_AT_ONCE;
}

async function sendPhoto(author: string, photo: Photo): Promise<void> {
  const bytes = (await picture(photo.id)) ?? new ArrayBuffer(0);
  const query = { author, id: photo.id, size: bytes.byteLength, checksum: checksumOf(bytes) };
  const send = (offset: number, length: number) =>
    answer(
      api.POST("/api/v1/projects/{project_id}/field-photos/", {
        params: { path: { project_id: photo.project }, query: { ...query, offset } },
        body: "",
        bodySerializer: () => bytes.slice(offset, offset + length),
        headers: { "Content-Type": "application/octet-stream" },
        signal: AbortSignal.timeout(PATIENCE_MS),
      }),
    );
  let message = "";
  try {
    let { received } = await send(0, 0);
    while (received < bytes.byteLength) ({ received } = await send(received, PIECE_BYTES));
  } catch (error) {
    const isOfPhoto = error instanceof ApiError && [400, 409, 413, 415].includes(error.status);
    if (!isOfPhoto || error.code === "other_user") throw error;
    message = error.message;
  }
  await write(author, () => ({ photos: [{ ...photo, isConfirmed: !message, message }] }));
}
