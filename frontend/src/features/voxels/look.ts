import { create } from "zustand";
import type { Zone } from "../../api/types";
import type { Position } from "../../scene/positions";
import { select, setShown } from "../project/view";

/** How one person is looking at the voxels. */
export interface Look {
  /** "unit", "zone", "probability", "depth", "value:NAME" or "deviation:NAME". */
  colouring: string;
  least: number | null;
  most: number | null;
  hidesMissing: boolean;
  hiddenZones: string[];
  /** The shares of each axis between which voxels are kept. */
  kept: [number, number][];
  corridor: string;
  /** Zones that are being edited. */
  draft: Zone[] | null;
  picked: { model: string; number: number; position: Position } | null;
}

export const useLook = create<Look>(() => ({
  colouring: "unit",
  least: null,
  most: null,
  hidesMissing: false,
  hiddenZones: [],
  kept: [
    [0, 1],
    [0, 1],
    [0, 1],
  ],
  corridor: "",
  draft: null,
  picked: null,
}));

export function colourBy(colouring: string): void {
  useLook.setState({ colouring, least: null, most: null });
}

export function showVoxels(panel: "voxels" | "zones", look: Partial<Look> = {}): void {
  if (panel === "zones") colourBy("zone");
  useLook.setState(look);
  setShown("voxels", true);
  select({ kind: panel });
}

/** The corners of what is kept of a box. */
export function keptBox(kept: Look["kept"], low: number[], high: number[]) {
  const corner = (end: 0 | 1) =>
    low.map((start, axis) => start + ((high[axis] ?? 0) - start) * (kept[axis]?.[end] ?? end));
  return { low: corner(0), high: corner(1) };
}

/** Leaves out what is still being typed, so that the rest can be shown. */
export function tried(zones: Zone[]): Zone[] {
  return zones.map((zone, index) => ({
    ...zone,
    name: zone.name.trim() || `Zone ${index + 1}`,
    conditions: zone.conditions.filter(({ least, below }) => (least ?? below ?? null) !== null),
  }));
}
