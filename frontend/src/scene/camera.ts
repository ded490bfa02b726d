import {
  BoundingSphere,
  Cartesian3,
  Cartographic,
  HeadingPitchRange,
  Math as Angles,
  Matrix4,
  type PerspectiveFrustum,
} from "@cesium/core";
import { Transforms, type Scene } from "@cesium/engine";
import type { Position } from "./positions";

const HEADING = Angles.toRadians(20);
const PITCHES = { side: Angles.toRadians(-20), above: Angles.toRadians(-55) };
const MARGIN = 1.06;
const NEAREST_M = 30;

export function cartesian({ longitude, latitude, height }: Position): Cartesian3 {
  return Cartesian3.fromDegrees(longitude, latitude, height);
}

export function geodetic(point: Cartesian3): Position {
  const { longitude, latitude, height } = Cartographic.fromCartesian(point);
  return { longitude: Angles.toDegrees(longitude), latitude: Angles.toDegrees(latitude), height };
}

/** Moves the camera until the positions just fill the view, seen from the south-west. */
export function frame(
  scene: Scene,
  positions: Position[],
  from: keyof typeof PITCHES,
  seconds: number,
  onEnd: () => void,
): void {
  const pitch = PITCHES[from];
  const points = positions.map(cartesian);
  const sphere = BoundingSphere.fromPoints(points);
  const toLocal = Matrix4.inverseTransformation(
    Transforms.eastNorthUpToFixedFrame(sphere.center),
    new Matrix4(),
  );
  const { fovy = 1, aspectRatio = 1 } = scene.camera.frustum as PerspectiveFrustum;
  const slope = Math.tan(fovy / 2) / MARGIN;

  let range = NEAREST_M;
  for (const point of points) {
    const { x, y, z } = Matrix4.multiplyByPoint(toLocal, point, new Cartesian3());
    const right = x * Math.cos(HEADING) - y * Math.sin(HEADING);
    const level = x * Math.sin(HEADING) + y * Math.cos(HEADING);
    const ahead = level * Math.cos(pitch) + z * Math.sin(pitch);
    const up = z * Math.cos(pitch) - level * Math.sin(pitch);
    range = Math.max(range, Math.max(Math.abs(right) / aspectRatio, Math.abs(up)) / slope - ahead);
  }
  scene.camera.flyToBoundingSphere(sphere, {
    offset: new HeadingPitchRange(HEADING, pitch, range),
    duration: seconds,
    complete: onEnd,
    cancel: onEnd,
  });
  scene.requestRender();
}
