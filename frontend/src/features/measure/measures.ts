import { offsetOf } from "../../scene/poses";
import type { Position } from "../../scene/positions";

export interface Leg {
  length: number;
  inPlan: number;
  rise: number;
}

/** Lengths are true metres at the height of the points, whatever the map's projection. */
export function legOf(from: Position, to: Position): Leg {
  const { x, y } = offsetOf({ ...to, height: from.height }, { ...from, turn: 0 });
  const [inPlan, rise] = [Math.hypot(x, y), from.isInPlan || to.isInPlan ? 0 : to.height - from.height];
  return { length: Math.hypot(inPlan, rise), inPlan, rise };
}

export function legsOf(points: Position[]): Leg[] {
  return points.slice(1).map((to, index) => legOf(points[index] ?? to, to));
}

/**
 * The area of a ring in plan, and in the plane that fits it best, which is that of a wall or a slope.
 * It is null if the ring crosses itself.
 */
export function areasOf(ring: Position[]): { inPlan: number; inPlane: number } | null {
  const [first] = ring;
  if (!first) return null;
  const isFlat = ring.some(({ isInPlan }) => isInPlan);
  const points = ring.map((each) => {
    const { x, y } = offsetOf(each, { ...first, turn: 0 });
    return [x, y, isFlat ? 0 : each.height - first.height];
  });
  const seenAlong = [0, 1, 2].map((axis) =>
    points.map((p): Flat => [p[(axis + 1) % 3] ?? 0, p[(axis + 2) % 3] ?? 0]),
  );
  const areas = seenAlong.map((flat) =>
    Math.abs(
      flat.reduce((sum, point, index) => sum + turn([0, 0], flat.at(index - 1) ?? point, point), 0) / 2,
    ),
  );
  const spans = seenAlong.map((flat) => extent(flat, 0) * extent(flat, 1));
  if (crossesItself(seenAlong[spans.indexOf(Math.max(...spans))] ?? [])) return null;
  return { inPlan: areas[2] ?? 0, inPlane: Math.hypot(...areas) };
}

type Flat = [number, number];

function extent(points: Flat[], axis: 0 | 1): number {
  const values = points.map((point) => point[axis]);
  return Math.max(...values) - Math.min(...values);
}

function turn(from: Flat, a: Flat, b: Flat): number {
  return (a[0] - from[0]) * (b[1] - from[1]) - (a[1] - from[1]) * (b[0] - from[0]);
}

function crossesItself(ring: Flat[]): boolean {
  const sides = ring.map((point, index): [Flat, Flat] => [ring.at(index - 1) ?? point, point]);
  const parts = ([a, b]: [Flat, Flat], [c, d]: [Flat, Flat]) => turn(a, b, c) * turn(a, b, d) < 0;
  return sides.some((one) => sides.some((other) => parts(one, other) && parts(other, one)));
}
