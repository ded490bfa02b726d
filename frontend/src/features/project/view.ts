import { create } from "zustand";
import type { Layer } from "../../api/types";
import { corners, widened, type Position } from "../../scene/positions";

export type GroundTool = "section" | "log" | "slice" | "volumes" | "drill" | "extent" | "corridor" | "region";

export type Selection =
  | { kind: "ground" }
  | { kind: "stratum"; name: string; massId?: string }
  | { kind: "tool"; tool: GroundTool }
  | { kind: "terrain" }
  | { kind: "voxels" }
  | { kind: "zones" }
  | { kind: "region"; id: string }
  | { kind: "corridor"; id: string }
  | { kind: "borehole"; name: string; top?: number }
  | { kind: "asset"; id: string }
  | { kind: "position"; id: string }
  | { kind: "place"; assetId: string; globalId: string }
  | { kind: "element"; assetId: string; globalId: string }
  | { kind: "sensor"; id: string };

const ROOM = 2.5;

/** How one person is looking at the open project. None of it is stored. */
interface View {
  selection: Selection | null;
  /** "strata", "contacts", "water", "voxels", "boreholes", "sensors", "unit:CODE", "asset:ID" or "corridor:ID". */
  hidden: ReadonlySet<string>;
  groundOpacity: number;
  /** Whether the table of boreholes is open. */
  hasTable: boolean;
  focus: Position[] | null;
  /** The sensor that the next click in the scene places. */
  placing: string | null;
}

export const useView = create<View>(() => ({
  selection: null,
  hidden: new Set(["contacts", "water", "voxels"]),
  groundOpacity: 1,
  hasTable: false,
  focus: null,
  placing: null,
}));

export function resetView(): void {
  useView.setState(useView.getInitialState(), true);
}

export function select(selection: Selection | null): void {
  useView.setState({ selection, placing: null });
}

export function useSelected<K extends Selection["kind"]>(kind: K) {
  return useView(({ selection }) =>
    selection?.kind === kind ? (selection as Extract<Selection, { kind: K }>) : null,
  );
}

export function useShown(key: string): boolean {
  return useView(({ hidden }) => !hidden.has(key));
}

export function setShown(key: string, isShown: boolean): void {
  const hidden = new Set(useView.getState().hidden);
  if (isShown) hidden.delete(key);
  else hidden.add(key);
  // The strata and their voxels fill the same space, so each takes the other's place.
  if (key === "strata" && isShown) hidden.add("voxels");
  if (key === "voxels") hidden[isShown ? "add" : "delete"]("strata");
  useView.setState({ hidden });
}

export function cornersOf(layer: Layer): Position[] {
  return corners(layer.extent, layer.bottom_height_m, layer.top_height_m);
}

/** With `hasRoom`, the surroundings are in view too. */
export function zoomTo(focus: Position[], hasRoom = false): void {
  useView.setState({ focus: hasRoom ? widened(focus, ROOM) : [...focus] });
}
