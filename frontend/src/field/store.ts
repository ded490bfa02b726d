/** All that is kept on the device: a database for each person. The screen shows only what is in it. */
import { openDB, type DBSchema, type IDBPDatabase } from "idb";
import { create } from "zustand";
import type { FieldPack } from "../api/types";
import type { Change, Values } from "./merging";

export interface Row extends Change {
  project: string;
  /** One that was offered may be on the server, and so can never be altered. */
  state: "new" | "offered" | "confirmed" | "refused";
  message?: string;
  /** What undoes it. */
  before?: Values;
  /** The other values of the conflicts that it ended. */
  rivals?: Values[];
}

export interface Photo {
  id: string;
  project: string;
  log: string;
  isConfirmed: boolean;
  message?: string;
}

export interface Site {
  id: string;
  pack: FieldPack;
  takenAt: string;
  /** The last change that was fetched. */
  after?: string;
  approved: string[];
}

interface Schema extends DBSchema {
  changes: { key: string; value: Row };
  photos: { key: string; value: Photo };
  sites: { key: string; value: Site };
  /** Photos by their id, and plans by their address. Safari has lost stored Blobs, so these are bytes. */
  pictures: { key: string; value: ArrayBuffer };
}

interface Device {
  user: string;
  changes: Row[];
  photos: Photo[];
  sites: Site[];
  /** Why the last thing that was entered could not be kept. */
  fault: string;
}

const STORES = ["changes", "photos", "sites", "pictures"] as const;
const USER = "lithospan.field.user";

export const useDevice = create<Device>(() => ({ user: "", changes: [], photos: [], sites: [], fault: "" }));

let database: IDBPDatabase<Schema> | undefined;
let queue: Promise<unknown> = Promise.resolve();

function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = queue.then(work);
  queue = result.catch(() => null);
  return result;
}

export function lastUser(): string {
  return localStorage.getItem(USER) ?? "";
}

/** With no name, nobody's work is open. It stays on the device all the same. */
export function openFor(user: string, isRemembered = true): Promise<void> {
  return inTurn(async () => {
    database?.close();
    database = undefined;
    if (isRemembered) localStorage.setItem(USER, user);
    if (!user) return useDevice.setState(useDevice.getInitialState());
    const opened = await openDB<Schema>(`lithospan-field/${user}`, 1, {
      upgrade(made) {
        for (const name of STORES) made.createObjectStore(name, name === "pictures" ? {} : { keyPath: "id" });
      },
    });
    const [changes, photos, sites] = await Promise.all([
      opened.getAll("changes"),
      opened.getAll("photos"),
      opened.getAll("sites"),
    ]);
    database = opened;
    useDevice.setState({ user, changes, photos, sites, fault: "" });
  });
}

/** Rows to put, and the ids of changes to drop and of photos to free. */
export interface Writes {
  changes?: Row[];
  photos?: Photo[];
  sites?: Site[];
  pictures?: Map<string, ArrayBuffer>;
  dropped?: string[];
  freed?: string[];
}

/** Decides on the latest state, and writes all or nothing. Refused if `user` is no longer the one. */
export function write<T extends Writes>(user: string, decide: (device: Device) => T): Promise<T> {
  return inTurn(async () => {
    const device = useDevice.getState();
    if (!database || device.user !== user) throw new Error("Somebody else has signed in.");
    const writes = decide(device);
    const { changes = [], photos = [], sites = [], pictures = [], dropped = [], freed = [] } = writes;
    const all = database.transaction(STORES, "readwrite", { durability: "strict" });
    await Promise.all([
      ...dropped.map((id) => all.objectStore("changes").delete(id)),
      ...freed.flatMap((id) => [
        all.objectStore("photos").delete(id),
        all.objectStore("pictures").delete(id),
      ]),
      ...changes.map((row) => all.objectStore("changes").put(row)),
      ...photos.map((row) => all.objectStore("photos").put(row)),
      ...sites.map((row) => all.objectStore("sites").put(row)),
      ...[...pictures].map(([key, bytes]) => all.objectStore("pictures").put(bytes, key)),
      all.done,
    ]);
    useDevice.setState({
      changes: replaced(device.changes, changes, dropped),
      photos: replaced(device.photos, photos, freed),
      sites: replaced(device.sites, sites),
    });
    return writes;
  });
}

export function picture(key: string): Promise<ArrayBuffer | undefined> {
  return inTurn(async () => database?.get("pictures", key));
}

function replaced<T extends { id: string }>(old: T[], rows: T[], dropped: string[] = []): T[] {
  const gone = new Set([...dropped, ...rows.map(({ id }) => id)]);
  return gone.size ? [...old.filter(({ id }) => !gone.has(id)), ...rows] : old;
}

export function isWaiting({ state }: Row): boolean {
  return state === "new" || state === "offered";
}
