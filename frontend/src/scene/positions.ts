/** Longitude and latitude in degrees, and a height in metres above the WGS 84 ellipsoid. */
export interface Position {
  longitude: number;
  latitude: number;
  height: number;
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
  return Math.hypot(a.longitude - b.longitude, a.latitude - b.latitude) < 0.1;
}
