import {
  Cartesian3,
  IntersectionTests,
  Math as Angles,
  Matrix3,
  Matrix4,
  Plane,
  type Cartesian2,
} from "@cesium/core";
import { Transforms, type Scene } from "@cesium/engine";
import { cartesian, geodetic } from "./camera";
import type { Move, Pose, Position } from "./positions";

// Near the horizon, one pixel would throw a model across the country.
const FARTHEST_M = 20_000;

/** Metres along a pose's own x and y. */
export interface Offset {
  x: number;
  y: number;
}

function axesOf(pose: Pose): Matrix4 {
  const level = Transforms.eastNorthUpToFixedFrame(cartesian(pose));
  return Matrix4.multiplyByMatrix3(level, Matrix3.fromRotationZ(Angles.toRadians(pose.turn)), level);
}

function into(pose: Pose): Matrix4 {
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

export function offsetOf(position: Position, pose: Pose): Offset {
  return Matrix4.multiplyByPoint(into(pose), cartesian(position), new Cartesian3());
}

/** Where the line of sight through a pixel meets the level plane of a pose. */
export function offsetAt(scene: Scene, pixel: Cartesian2, pose: Pose): Offset | null {
  const ray = scene.camera.getPickRay(pixel);
  const point = ray && IntersectionTests.rayPlane(ray, Plane.transform(Plane.ORIGIN_XY_PLANE, axesOf(pose)));
  const offset = point && Matrix4.multiplyByPoint(into(pose), point, new Cartesian3());
  return offset && Cartesian3.magnitude(offset) < FARTHEST_M ? offset : null;
}
