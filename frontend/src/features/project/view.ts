import { create } from "zustand";
import type { Layer } from "../../api/types";
import { corners, widened, type Aspect, type Cut, type Eye, type Position } from "../../scene/positions";

export type GroundTool =
  "section" | "log" | "slice" | "volumes" | "drill" | "extent" | "corridor" | "excavation" | "region";

export type Selection =
  | { kind: "ground" }
  | { kind: "stratum"; name: string; massId?: string }
  | { kind: "tool"; tool: GroundTool }
  | { kind: "terrain" }
  | { kind: "voxels" }
  | { kind: "zones" }
  | { kind: "region"; id: string }
  | { kind: "corridor"; id: string }
  | { kind: "excavation"; id: string }
  | { kind: "borehole"; name: string; top?: number }
  | { kind: "draft"; id: string }
  | { kind: "asset"; id: string }
  | { kind: "position"; id: string }
  | { kind: "place"; assetId: string; globalId: string }
  | { kind: "element"; assetId: string; globalId: string }
  | { kind: "group"; key: string }
  | { kind: "sensor"; id: string; alarm?: string }
  | { kind: "overlay"; id: string; feature?: string }
  | { kind: "measure" };

export type Panes = "3d" | "both" | "2d";

export const FROM_THE_SIDE: Aspect = { heading: 20, pitch: -20 };
const FROM_ABOVE: Aspect = { heading: 20, pitch: -55 };

export const SEE_THROUGH = 0.3;
export const MOST_EXAGGERATION = 20;

const ROOM = 2.5;
// They fill the same space, so each takes the place of the others.
const RIVALS = ["strata", "voxels", "terrain"];
const ABOVE_GROUND = { groundOpacity: 1, apart: 0, cut: null };

/** How one person is looking at the open project. */
interface View {
  selection: Selection | null;
  /**
   * "strata", "contacts", "water", "voxels", "terrain", "boreholes", "sensors", or "unit", "asset",
   * "corridor" or "overlay" with a colon and the code or id of one.
   */
  hidden: ReadonlySet<string>;
  groundOpacity: number;
  exaggeration: number;
  /** From 0 to 1: how far the strata are pulled apart. */
  apart: number;
  cut: Cut | null;
  panes: Panes;
  /** "streets", "plain", or the id of one of the project's. */
  baseMap: string;
  /** Whether the table of boreholes is open. */
  hasTable: boolean;
  /** What was last zoomed to. The site around it is the one that is being looked at. */
  focus: Position[] | null;
  /** The sensor that the next click in the scene places. */
  placing: string | null;
}

export const useView = create<View>(() => ({
  selection: null,
  hidden: new Set(["contacts", "water", "voxels", "terrain"]),
  groundOpacity: 1,
  exaggeration: 1,
  apart: 0,
  cut: null,
  panes: "3d",
  baseMap: "streets",
  hasTable: false,
  focus: null,
  placing: null,
}));

interface Camera {
  eye: Eye | null;
  /** Which pane has moved to `eye` by itself. The other follows. */
  leader: "scene" | "map" | null;
  /** What the leading pane is to frame, until it has said from where it does. */
  wanted: { positions: Position[]; aspect: Aspect } | null;
}

/** Apart from the view, as it changes with every frame of a drag. */
export const useCamera = create<Camera>(() => ({ eye: null, leader: null, wanted: null }));

export function moveEye(changes: Partial<Eye>, leader: Camera["leader"] = null): void {
  const { eye, wanted } = useCamera.getState();
  const heights = useView.getState().focus?.map(({ height }) => height) ?? [0];
  const height = heights.reduce((sum, each) => sum + each, 0) / heights.length;
  const start = eye && !wanted ? eye : { longitude: 0, latitude: 0, span: 1, height, ...FROM_THE_SIDE };
  useCamera.setState({ eye: { ...start, ...changes }, leader, wanted: null });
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
  if (isShown && RIVALS.includes(key)) for (const other of RIVALS) if (other !== key) hidden.add(other);
  if (!isShown && key !== "strata" && RIVALS.includes(key) && RIVALS.every((each) => hidden.has(each))) {
    hidden.delete("strata");
  }
  useView.setState(key === "terrain" && isShown ? { hidden, ...ABOVE_GROUND } : { hidden });
}

/** Changes how the ground is seen into. The terrain would hide that, so it makes way. */
export function goUnder(changes: Partial<Pick<View, keyof typeof ABOVE_GROUND>>): void {
  if (!useView.getState().hidden.has("terrain")) setShown("terrain", false);
  useView.setState(changes);
}

export function cornersOf(layer: Layer): Position[] {
  return corners(layer.extent, layer.bottom_height_m, layer.top_height_m);
}

/** With `hasRoom`, the surroundings are in view too. */
export function zoomTo(focus: Position[], hasRoom = false, aspect?: Aspect): void {
  if (!focus.length) return;
  const { selection, placing } = useView.getState();
  const isPointing = placing || selection?.kind === "position" || selection?.kind === "tool";
  const positions = hasRoom ? widened(focus, ROOM) : [...focus];
  useView.setState({ focus: positions });
  useCamera.setState({ wanted: { positions, aspect: aspect ?? (isPointing ? FROM_ABOVE : FROM_THE_SIDE) } });
}
