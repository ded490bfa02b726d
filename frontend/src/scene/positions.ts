/** Longitude and latitude in degrees, and a height in metres above the WGS 84 ellipsoid. */
export interface Position {
  longitude: number;
  latitude: number;
  height: number;
  /** The metres by which it is drawn lower, as it lies on a stratum that has been pulled down. */
  drop?: number;
  /** It was clicked on the flat map, so its height is only that of the site. */
  isInPlan?: boolean;
}

/** A way of looking: degrees clockwise from north, and up from the horizontal. */
export interface Aspect {
  heading: number;
  pitch: number;
}

/** The point in the middle of a view, and the metres across the view's longer side there. */
export interface Eye extends Position, Aspect {
  span: number;
}

export type Triple = [number, number, number];

/** A box in the axes of a pose. What lies outside those of its sides that `shape` uses is cut away. */
export interface Cut extends Pose {
  shape: "plane" | "level" | "box";
  low: Triple;
  high: Triple;
}

/** Where a point of a model is, and the degrees from true east to its x axis, counter-clockwise. */
export interface Pose extends Position {
  turn: number;
}

export interface Move {
  from: Pose;
  to: Pose;
}

/** An angle in degrees, from -180 to 180. */
export function wrapped(degrees: number): number {
  return degrees - 360 * Math.round(degrees / 360);
}

interface Outline {
  coordinates: number[][][];
}

/** The corners of an outline at each of some heights. */
export function corners(outline: Outline, ...heights: number[]): Position[] {
  return (outline.coordinates[0] ?? []).flatMap(([longitude = 0, latitude = 0]) =>
    heights.map((height) => ({ longitude, latitude, height })),
  );
}

export function positionOf(row: {
  location: { coordinates: number[] } | null;
  height_m: number | null;
}): Position | null {
  if (!row.location || row.height_m === null) return null;
  const [longitude = 0, latitude = 0] = row.location.coordinates;
  return { longitude, latitude, height: row.height_m };
}

/** Whether two positions are close enough to share a view. */
export function areNear(a: Position, b: Position): boolean {
  return Math.hypot(wrapped(a.longitude - b.longitude), a.latitude - b.latitude) < 0.1;
}

/** Positions moved away from their middle in plan, so that they span so many times as much. */
export function widened(positions: Position[], times: number): Position[] {
  const start = positions[0]?.longitude ?? 0;
  const middle = (values: number[]) => (Math.min(...values) + Math.max(...values)) / 2;
  const east = start + middle(positions.map(({ longitude }) => wrapped(longitude - start)));
  const north = middle(positions.map(({ latitude }) => latitude));
  return positions.map(({ longitude, latitude, height }) => ({
    longitude: east + wrapped(longitude - east) * times,
    latitude: north + (latitude - north) * times,
    height,
  }));
}
