import type { Geometry } from "./queries";

type Point = [longitude: number, latitude: number];

const MOST_STEPS = 200;

/** The points and the lines of a geometry. An area gives its rings. */
export function partsOf({ type, coordinates = [], geometries = [] }: Geometry): Point[][] {
  if (type === "GeometryCollection") return geometries.flatMap(partsOf);
  if (type === "Point") return [[coordinates as Point]];
  if (type === "MultiPoint") return (coordinates as Point[]).map((point) => [point]);
  if (type === "LineString") return [coordinates as Point[]];
  return (type === "MultiPolygon" ? coordinates.flat() : coordinates) as Point[][];
}

/** A line with points added, so that it can follow the ground between its own. */
export function divided(line: Point[], longestDeg: number): Point[] {
  return line.flatMap((point, index) => {
    const [[x, y], [toX, toY]] = [line[index - 1] ?? point, point];
    const steps = Math.min(Math.ceil(Math.hypot(toX - x, toY - y) / longestDeg), MOST_STEPS) || 1;
    return Array.from({ length: steps }, (_, step): Point => {
      const share = (step + 1) / steps;
      return [x + (toX - x) * share, y + (toY - y) * share];
    });
  });
}
