import { BoundingSphere, Cartesian3, HeadingPitchRange, Math as Angles, Matrix4, Ray } from "@cesium/core";
import type { Scene } from "@cesium/engine";
import { beside, cartesian, geodetic, into } from "./poses";
import { wrapped, type Aspect, type Eye, type Position } from "./positions";
import type { Warp } from "./warp";

/** Across the longer side of the view. */
export const FIELD_OF_VIEW = Angles.toRadians(45);

const SPAN_PER_RANGE = 2 * Math.tan(FIELD_OF_VIEW / 2);
const MARGIN = 1.08;
const NEAREST_M = 12;
const LEAST_DIP = 0.1;

function longerSide({ canvas }: Scene): number {
  return Math.max(canvas.clientWidth, canvas.clientHeight, 1);
}

export function metresPerPixel(scene: Scene, point: Cartesian3): number {
  return (SPAN_PER_RANGE * Cartesian3.distance(point, scene.camera.positionWC)) / longerSide(scene);
}

/** The view that some positions just fill. */
export function framing(scene: Scene, warp: Warp, positions: Position[], aspect: Aspect): Eye {
  const [heading, pitch] = [Angles.toRadians(aspect.heading), Angles.toRadians(aspect.pitch)];
  // What is a quarter of the site across is seen with all its strata, wherever they have been pulled.
  const isWide = BoundingSphere.fromPoints(positions.map(cartesian)).radius > warp.radius / 4;
  const dropped = isWide ? positions.map((each) => ({ ...each, drop: warp.depth })) : [];
  const points = [...positions, ...dropped].map((each) => warp.shown(each));
  const { center } = BoundingSphere.fromPoints(points);
  const toLocal = into({ ...geodetic(center), turn: 0 });
  const slope = SPAN_PER_RANGE / 2 / MARGIN / longerSide(scene);
  const [across, down] = [slope * scene.canvas.clientWidth, slope * scene.canvas.clientHeight];

  let range = NEAREST_M;
  for (const point of points) {
    const { x, y, z } = Matrix4.multiplyByPoint(toLocal, point, new Cartesian3());
    const right = x * Math.cos(heading) - y * Math.sin(heading);
    const level = x * Math.sin(heading) + y * Math.cos(heading);
    const ahead = level * Math.cos(pitch) + z * Math.sin(pitch);
    const up = z * Math.cos(pitch) - level * Math.sin(pitch);
    range = Math.max(range, Math.max(Math.abs(right) / across, Math.abs(up) / down) - ahead);
  }
  return { ...warp.actual(center), ...aspect, span: range * SPAN_PER_RANGE };
}

export function lookFrom(scene: Scene, warp: Warp, eye: Eye, seconds: number, onEnd: () => void): void {
  const [heading, pitch] = [Angles.toRadians(eye.heading), Angles.toRadians(eye.pitch)];
  scene.camera.flyToBoundingSphere(new BoundingSphere(warp.shown(eye), 0), {
    offset: new HeadingPitchRange(heading, pitch, eye.span / SPAN_PER_RANGE),
    duration: seconds,
    complete: onEnd,
    cancel: onEnd,
  });
  scene.requestRender();
}

/** What the camera shows now. Its middle is taken at the height of `last`, or else as near to it. */
export function eyeOf({ camera }: Scene, warp: Warp, last: Position): Eye {
  const before = warp.shown(last);
  const level = into({ ...geodetic(before), turn: 0 });
  const from = Matrix4.multiplyByPoint(level, camera.positionWC, new Cartesian3());
  const ahead = Matrix4.multiplyByPointAsVector(level, camera.directionWC, new Cartesian3());
  const isSteep = Math.abs(ahead.z) > LEAST_DIP && from.z / ahead.z < 0;
  const range = Math.max(isSteep ? -from.z / ahead.z : -Cartesian3.dot(from, ahead), 1);
  const middle = Ray.getPoint(new Ray(camera.positionWC, camera.directionWC), range);
  const there = into({ ...geodetic(middle), turn: 0 });
  const right = Matrix4.multiplyByPointAsVector(there, camera.rightWC, new Cartesian3());
  const { z } = Matrix4.multiplyByPointAsVector(there, camera.directionWC, new Cartesian3());
  return {
    ...warp.actual(middle),
    heading: wrapped(-Angles.toDegrees(Math.atan2(right.y, right.x))),
    pitch: Angles.toDegrees(Angles.asinClamped(z)),
    span: range * SPAN_PER_RANGE,
  };
}

/** Whether some positions are all out of view, or too far away to be made out. */
export function isOutOfSight(scene: Scene, warp: Warp, positions: Position[]): boolean {
  const { positionWC, directionWC, upWC, frustum } = scene.camera;
  const sphere = BoundingSphere.fromPoints(positions.map((each) => warp.shown(each)));
  const isOutside = frustum.computeCullingVolume(positionWC, directionWC, upWC).computeVisibility(sphere) < 0;
  return isOutside || sphere.radius + NEAREST_M < 6 * metresPerPixel(scene, sphere.center);
}

/** The view after a key: arrows move it, and with Shift turn it. Other keys give null. */
export function steered(eye: Eye, { key, shiftKey, altKey }: KeyboardEvent): Eye | null {
  const along = (more: string, less: string) => Number(key === more) - Number(key === less);
  const [right, up, closer] = [
    along("ArrowRight", "ArrowLeft"),
    along("ArrowUp", "ArrowDown"),
    along("+", "-"),
  ];
  if (altKey || !(right || up || closer)) return null;
  if (closer) return { ...eye, span: eye.span * 1.25 ** -closer };
  if (shiftKey)
    return {
      ...eye,
      heading: wrapped(eye.heading - 10 * right),
      pitch: Angles.clamp(eye.pitch - 5 * up, -90, 0),
    };
  return {
    ...eye,
    ...beside({ ...eye, turn: -eye.heading }, { x: (right * eye.span) / 15, y: (up * eye.span) / 15 }),
  };
}
