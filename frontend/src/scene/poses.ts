import {
  Cartesian3,
  Cartographic,
  IntersectionTests,
  Math as Angles,
  Matrix3,
  Matrix4,
  Plane,
  type Ray,
} from "@cesium/core";
import { Transforms } from "@cesium/engine";
import type { Move, Pose, Position, Triple } from "./positions";

// Near the horizon, one pixel would throw a model across the country.
const FARTHEST_M = 20_000;

/** Metres along a pose's own x and y. */
export interface Offset {
  x: number;
  y: number;
}

export function cartesian({ longitude, latitude, height }: Position): Cartesian3 {
  return Cartesian3.fromDegrees(longitude, latitude, height);
}

export function geodetic(point: Cartesian3): Position {
  const { longitude, latitude, height } = Cartographic.fromCartesian(point);
  return { longitude: Angles.toDegrees(longitude), latitude: Angles.toDegrees(latitude), height };
}

export function axesOf(pose: Pose): Matrix4 {
  const level = Transforms.eastNorthUpToFixedFrame(cartesian(pose));
  return Matrix4.multiplyByMatrix3(level, Matrix3.fromRotationZ(Angles.toRadians(pose.turn)), level);
}

export function into(pose: Pose): Matrix4 {
  return Matrix4.inverseTransformation(axesOf(pose), new Matrix4());
}

/** The Earth-centred matrix that makes a move. */
export function matrixOf(move?: Move): Matrix4 {
  return move ? Matrix4.multiply(axesOf(move.to), into(move.from), new Matrix4()) : Matrix4.IDENTITY.clone();
}

export function moved(positions: Position[], move: Move): Position[] {
  const matrix = matrixOf(move);
  return positions.map((each) =>
    geodetic(Matrix4.multiplyByPoint(matrix, cartesian(each), new Cartesian3())),
  );
}

export function beside(pose: Pose, { x, y }: Offset): Position {
  const point = Matrix4.multiplyByPoint(axesOf(pose), new Cartesian3(x, y, 0), new Cartesian3());
  return { ...geodetic(point), height: pose.height };
}

export function pointIn(pose: Pose, point: Triple): Position {
  return geodetic(Matrix4.multiplyByPoint(axesOf(pose), new Cartesian3(...point), new Cartesian3()));
}

export function offsetOf(position: Position, pose: Pose): Offset & { z: number } {
  return Matrix4.multiplyByPoint(into(pose), cartesian(position), new Cartesian3());
}

/** Where a line of sight meets the level plane of a pose. */
export function offsetAt(ray: Ray | undefined, pose: Pose): Offset | null {
  const point = ray && IntersectionTests.rayPlane(ray, Plane.transform(Plane.ORIGIN_XY_PLANE, axesOf(pose)));
  const offset = point && Matrix4.multiplyByPoint(into(pose), point, new Cartesian3());
  return offset && Cartesian3.magnitude(offset) < FARTHEST_M ? offset : null;
}
