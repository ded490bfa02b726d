import { useMemo } from "react";
import { merge, type Merged } from "./merging";
import { isWaiting, useDevice, type Row, type Site } from "./store";
import { useSync } from "./syncing";

export const STATES = {
  device: "On this device only",
  sending: "Sending",
  synced: "Synced",
  attention: "Needs attention",
};

export interface Log extends Merged {
  id: string;
  rows: Row[];
  state: keyof typeof STATES;
  /** What the server has refused, and why. */
  refusals: string[];
  isApproved: boolean;
}

export function useLogs(site: Site): Log[] {
  const changes = useDevice((device) => device.changes);
  const photos = useDevice((device) => device.photos);
  const { sending, hindrances } = useSync();
  const siteId = site.id;
  const merged = useMemo(() => mergedLogs(changes, siteId), [changes, siteId]);
  const isBlocked = hindrances[site.id]?.needsUser;

  return merged.map((log) => {
    const own = photos.filter((photo) => log.entries.some(({ id }) => id === photo.id));
    const standing = [...log.standing.values()].flat() as Row[];
    const refusals = [...new Set([...standing, ...own].flatMap(({ message }) => message || []))];
    const isUnsent = log.rows.some(isWaiting) || own.some(({ isConfirmed }) => !isConfirmed);
    const needsUser = refusals.length > 0 || log.conflicts.length > 0 || (isUnsent && isBlocked);
    const state = needsUser ? "attention" : !isUnsent ? "synced" : sending === site.id ? "sending" : "device";
    return { ...log, refusals, state, isApproved: !isUnsent && site.approved.includes(log.id) };
  });
}

/** The name after the last of those that end in a number, as BH08 follows BH07. */
export function nextName(names: string[]): string {
  const numbered = names.filter((name) => /\d$/.test(name));
  const last = numbered.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1) ?? "BH00";
  return last.replace(/\d+$/, (digits) => String(Number(digits) + 1).padStart(digits.length, "0"));
}

function mergedLogs(changes: Row[], siteId: string) {
  const byLog = new Map<string, Row[]>();
  for (const row of changes.filter(({ project }) => project === siteId))
    byLog.set(row.log, [...(byLog.get(row.log) ?? []), row]);
  return [...byLog].map(([id, rows]) => ({ id, rows, ...merge(rows) }));
}
