import { offsetOf, pointIn } from "./poses";
import { wrapped, type Cut, type Pose, type Position, type Triple } from "./positions";
import { boxOf, middleOf } from "./warp";

export interface Side {
  axis: 0 | 1 | 2;
  end: "low" | "high";
  name: string;
}

const FRONT: Side = { axis: 1, end: "low", name: "front" };
const TOP: Side = { axis: 2, end: "high", name: "top" };

/** The sides of its box at which each shape cuts. */
export const SIDES: Record<Cut["shape"], Side[]> = {
  plane: [FRONT],
  level: [TOP],
  box: [
    FRONT,
    { axis: 1, end: "high", name: "back" },
    { axis: 0, end: "low", name: "left side" },
    { axis: 0, end: "high", name: "right side" },
    TOP,
    { axis: 2, end: "low", name: "bottom" },
  ],
};

const THINNEST_M = 0.05;
const ROOM = 0.02;
const FIRST_BOX = 0.3;

/** A cut through the middle of some positions, for somebody who looks towards `heading`. */
export function cutThrough(positions: Position[], shape: Cut["shape"], heading: number): Cut {
  const first = { longitude: 0, latitude: 0, height: 0, ...positions[0], turn: wrapped(-heading) };
  const pose = { ...pointIn(first, middleOf(...boxOf(positions, first))), turn: first.turn };
  const [low, high] = roomyBox(positions, pose);
  if (shape === "level") high[2] = 0;
  else low[1] = 0;
  if (shape === "box") {
    const [x, y] = [2 * FIRST_BOX * high[0], FIRST_BOX * high[1]];
    [low[0], high[0], low[1], high[1]] = [-x, x, -y, 2 * y];
  }
  return { ...pose, shape, low, high };
}

function roomyBox(positions: Position[], pose: Pose): [Triple, Triple] {
  const [low, high] = boxOf(positions, pose);
  for (const axis of [0, 1, 2] as const) {
    const room = THINNEST_M + ROOM * (high[axis] - low[axis]);
    [low[axis], high[axis]] = [low[axis] - room, high[axis] + room];
  }
  return [low, high];
}

/** The limits at which it cuts. The others are null. */
export function limitsOf(cut: Cut): Record<Side["end"], (number | null)[]> {
  const limits: ReturnType<typeof limitsOf> = { low: [null, null, null], high: [null, null, null] };
  for (const { axis, end } of SIDES[cut.shape]) limits[end][axis] = cut[end][axis];
  return limits;
}

export function keeps(cut: Cut | null, position: Position): boolean {
  if (!cut) return true;
  const [{ x, y, z }, { low, high }] = [offsetOf(position, cut), limitsOf(cut)];
  return [x, y, z].every((value, axis) => value >= (low[axis] ?? value) && value <= (high[axis] ?? value));
}

/** What is kept of some triangles. `points` has their corners in turn, in the axes of the cut. */
export function clipped(cut: Cut, points: Triple[]): Triple[] {
  return Array.from({ length: points.length / 3 }, (_, index) =>
    points.slice(3 * index, 3 * index + 3),
  ).flatMap((triangle) => {
    const ring = SIDES[cut.shape].reduce((kept, side) => clippedAt(cut, side, kept), triangle);
    return ring.slice(2).flatMap((corner, index) => [ring[0], ring[index + 1], corner] as Triple[]);
  });
}

function clippedAt(cut: Cut, { axis, end }: Side, ring: Triple[]): Triple[] {
  const inside = (point: Triple) => (point[axis] - cut[end][axis]) * (end === "low" ? 1 : -1);
  return ring.flatMap((point, index) => {
    const last = ring.at(index - 1) ?? point;
    const [from, to] = [inside(last), inside(point)];
    const crossing = last.map(
      (value, each) => value + (((point[each] ?? 0) - value) * from) / (from - to),
    ) as Triple;
    return [...(from * to < 0 ? [crossing] : []), ...(to >= 0 ? [point] : [])];
  });
}

export function middleOfSide(cut: Cut, { axis, end }: Side): Triple {
  return middleOf(cut.low, cut.high).with(axis, cut[end][axis]) as Triple;
}

/** The corners of one side, in order around it. */
export function rimOf(cut: Cut, side: Side): Position[] {
  const [one, other] = [(side.axis + 1) % 3, (side.axis + 2) % 3];
  const { low, high } = cut;
  return [
    [low, low],
    [high, low],
    [high, high],
    [low, high],
  ].map(([a = low, b = low]) =>
    pointIn(cut, cut[side.end].with(one, a[one] ?? 0).with(other, b[other] ?? 0) as Triple),
  );
}

/** Moves a side along its axis. It stops at the side opposite, and at the edge of the site. */
export function pushed(cut: Cut, { axis, end }: Side, metres: number, site: Position[]): Cut {
  const [low, high] = roomyBox(site, cut);
  const now = cut[end][axis];
  const [least, most] =
    end === "low"
      ? [Math.min(low[axis], now), cut.high[axis] - THINNEST_M]
      : [cut.low[axis] + THINNEST_M, Math.max(high[axis], now)];
  return { ...cut, [end]: cut[end].with(axis, Math.min(Math.max(now + metres, least), most)) };
}

/** Turns a box about its middle, and a plane about its handle. */
export function turned(cut: Cut, degrees: number, site: Position[]): Cut {
  const pivot = cut.shape === "plane" ? middleOfSide(cut, FRONT) : middleOf(cut.low, cut.high);
  const pose = { ...pointIn(cut, pivot), turn: wrapped(cut.turn + degrees) };
  const shifted = (corner: Triple) => corner.map((value, axis) => value - (pivot[axis] ?? 0)) as Triple;
  const [low, high] = [shifted(cut.low), shifted(cut.high)];
  if (cut.shape === "plane") high[1] = Math.max(roomyBox(site, pose)[1][1], THINNEST_M);
  return { ...cut, ...pose, low, high };
}
