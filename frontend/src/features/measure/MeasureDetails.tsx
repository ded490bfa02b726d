import { create } from "zustand";
import { Facts, type Fact } from "../../ui/Facts";
import { fixed } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { Segments } from "../../ui/Segments";
import { useSketch } from "../ground/sketch";
import { SketchButtons } from "../ground/SketchButtons";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import { areasOf, legOf, legsOf } from "./measures";

const MODES = { distance: "Distance", height: "Height", area: "Area" };
const HINTS = {
  distance: "Click two points or more.",
  height: "Click two points in the 3D view.",
  area: "Click three corners or more, in order.",
};

export const useMeasuring = create<{ mode: keyof typeof MODES }>(() => ({ mode: "distance" }));

export function MeasureDetails() {
  const [{ units }, { mode }, points] = [useProject(), useMeasuring(), useSketch((sketch) => sketch.points)];
  const [first, last] = [points[0], points.at(-1)];
  const legs = legsOf(mode === "area" ? [...points, ...points.slice(0, 1)] : points);
  const sum = (part: "length" | "inPlan") => units.length(legs.reduce((total, leg) => total + leg[part], 0));
  const hasHeights = !points.some(({ isInPlan }) => isInPlan);
  const isRing = mode === "area" && points.length > 2;
  const areas = isRing ? areasOf(points) : null;

  function facts(): Fact[] {
    if (!first || !last || points.length < 2) return [];
    if (mode === "distance")
      return [
        ["Length", hasHeights ? sum("length") : ""],
        ["In plan", sum("inPlan")],
      ];
    if (mode === "area") {
      if (!areas) return [];
      return [
        ["Area", hasHeights ? units.area(areas.inPlane) : ""],
        ["In plan", units.area(areas.inPlan)],
        ["Perimeter", sum("length")],
      ];
    }
    const { rise, inPlan } = legOf(first, last);
    const slope = `${fixed((Math.atan2(Math.abs(rise), inPlan) * 180) / Math.PI, 1)}°`;
    return hasHeights
      ? [
          ["Height", units.length(Math.abs(rise))],
          ["Apart in plan", units.length(inPlan)],
          ["Slope", slope],
        ]
      : [];
  }

  const found = facts();
  return (
    <Details isBeside kind="In true sizes" title="Measure">
      <Segments
        label="What to measure"
        choices={MODES}
        value={mode}
        onChange={(next) => useMeasuring.setState({ mode: next })}
      />
      <div role="status">
        {found.length > 0 ? (
          <Facts facts={found} />
        ) : isRing ? (
          <Notice severity="warning">
            The outline crosses itself. Go back, and click its corners in order.
          </Notice>
        ) : (
          <p className="muted">{HINTS[mode]}</p>
        )}
      </div>
      <SketchButtons />
    </Details>
  );
}
