import { create } from "zustand";
import type { Spot } from "../../scene/picking";
import type { Position } from "../../scene/positions";
import { useWorks } from "../excavations/queries";
import { select, setShown, useSelected, type GroundTool } from "../project/view";

/** What one person has drawn on the ground. */
interface Sketch {
  points: Position[];
  fences: Position[][];
  sliceLevel: number | null;
}

export const useSketch = create<Sketch>(() => ({ points: [], fences: [], sliceLevel: null }));

export function takeTool(tool: GroundTool): void {
  useSketch.setState({ points: [] });
  select({ kind: "tool", tool });
}

/** Shows fences and the slice in place of the strata, which come back when the last is gone. */
export function setCuts(cuts: Partial<Sketch>): void {
  useSketch.setState(cuts);
  const { fences, sliceLevel } = useSketch.getState();
  setShown("strata", !fences.length && sliceLevel === null);
}

/** What a click in the scene does while a tool draws. */
export function useDrawing(): ((spot: Spot) => void) | undefined {
  const tool = useSelected("tool")?.tool;
  const isMeasuring = useSelected("measure") !== null;
  const isDrawn = useWorks((works) => works.draft !== null);
  if (!isMeasuring && (!tool || isDrawn || tool === "slice" || tool === "drill")) return undefined;
  return ({ position }) =>
    useSketch.setState(({ points }) => ({ points: tool === "log" ? [position] : [...points, position] }));
}

function degrees({ longitude, latitude }: Position): number[] {
  return [longitude, latitude];
}

export function pointOf(position: Position) {
  return { type: "Point" as const, coordinates: degrees(position) };
}

export function lineOf(points: Position[]) {
  return { type: "LineString" as const, coordinates: points.map(degrees) };
}

export function polygonOf(points: Position[]) {
  return { type: "Polygon" as const, coordinates: [[...points, ...points.slice(0, 1)].map(degrees)] };
}
