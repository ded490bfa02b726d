import type { FieldPack } from "../api/types";
import type { Position } from "./merging";

/** A longitude and a latitude, or metres east and north. */
export type Spot = [number, number];

const METRES_PER_DEGREE = 111_320;
const FITTED_DEG = 0.3;

/** Metres east and north of `origin`, good for a site. */
export function offsetOf([longitude = 0, latitude = 0]: number[], origin: Spot): Spot {
  const east = (longitude - origin[0]) * Math.cos((origin[1] * Math.PI) / 180);
  return [east * METRES_PER_DEGREE, (latitude - origin[1]) * METRES_PER_DEGREE];
}

export function spotAt([east, north]: Spot, origin: Spot): Spot {
  const across = METRES_PER_DEGREE * Math.cos((origin[1] * Math.PI) / 180);
  return [origin[0] + east / across, origin[1] + north / METRES_PER_DEGREE];
}

export function distance(spot: number[], other: Spot): number {
  return Math.hypot(...offsetOf(spot, other));
}

function fitted({ x, y }: NonNullable<FieldPack["grid"]>, u: number, v: number): Spot {
  const terms = [1, u, v, u * u, u * v, v * v];
  const sum = (factors: number[]) =>
    terms.reduce((total, each, index) => total + each * (factors[index] ?? 0), 0);
  return [sum(x), sum(y)];
}

/** The project's coordinates of a spot near its site. */
export function onGrid({ grid }: FieldPack, [longitude, latitude]: Spot): Spot | null {
  const [u, v] = [longitude - (grid?.middle[0] ?? NaN), latitude - (grid?.middle[1] ?? NaN)];
  return grid && Math.hypot(u, v) < FITTED_DEG ? fitted(grid, u, v) : null;
}

/** Null if it is incomplete, or too far from the site to be worked out here. */
export function spotOf({ grid, crs }: FieldPack, position?: Position | null): Spot | null {
  if (position?.longitude !== undefined) return [position.longitude, position.latitude ?? 0];
  if (!grid || position?.crs !== crs || position.x == null || position.y == null) return null;
  const [[, xu = 0, xv = 0], [, yu = 0, yv = 0], [longitude = 0, latitude = 0]] = [
    grid.x,
    grid.y,
    grid.middle,
  ];
  let [u, v] = [0, 0];
  for (let round = 0; round < 5; round++) {
    const [x, y] = fitted(grid, u, v);
    const [east, north, area] = [position.x - x, position.y - y, xu * yv - xv * yu];
    [u, v] = [u + (east * yv - north * xv) / area, v + (north * xu - east * yu) / area];
  }
  return Math.hypot(u, v) < FITTED_DEG ? [longitude + u, latitude + v] : null;
}

export function predictedAt({ predictions, spacing_m }: FieldPack, spot: Spot | null) {
  if (!spot || !predictions.length) return null;
  const nearest = predictions.reduce((a, b) => (distance(b.spot, spot) < distance(a.spot, spot) ? b : a));
  return distance(nearest.spot, spot) <= spacing_m ? nearest : null;
}
