import { Cartesian3, Matrix4, Ray, type Cartesian2 } from "@cesium/core";
import type { Scene } from "@cesium/engine";
import { axesOf, cartesian, geodetic, into, offsetOf, pointIn } from "./poses";
import type { Pose, Position, Triple } from "./positions";

/**
 * The one conversion between where things are and where they are drawn.
 * Cesium's own exaggeration leaves primitives and picks behind, so this is a matrix for all to use.
 */
export class Warp {
  /** The middle of the site, which stays where it is. */
  readonly anchor: Pose;
  readonly radius: number;
  readonly #matrices = new Map<number, Matrix4>();

  constructor(
    site: Position[],
    readonly exaggeration: number,
    /** The greatest drop of any stratum. */
    readonly depth = 0,
  ) {
    const first = { longitude: 0, latitude: 0, height: 0, ...site[0], turn: 0 };
    const [low, high] = boxOf(site, first);
    this.anchor = { ...pointIn(first, middleOf(low, high)), turn: 0 };
    this.radius = Math.hypot(high[0] - low[0], high[1] - low[1]) / 2;
  }

  /** From true to drawn Earth-centred coordinates. */
  matrix(drop = 0): Matrix4 {
    let matrix = this.#matrices.get(drop);
    if (!matrix) {
      matrix = axesOf(this.anchor);
      Matrix4.multiplyByScale(matrix, new Cartesian3(1, 1, this.exaggeration), matrix);
      Matrix4.multiplyByTranslation(matrix, new Cartesian3(0, 0, -drop), matrix);
      this.#matrices.set(drop, Matrix4.multiply(matrix, into(this.anchor), matrix));
    }
    return matrix;
  }

  shown(position: Position): Cartesian3 {
    return Matrix4.multiplyByPoint(this.matrix(position.drop), cartesian(position), new Cartesian3());
  }

  actual(point: Cartesian3, drop = 0): Position {
    const { x, y, z } = Matrix4.multiplyByPoint(into(this.anchor), point, new Cartesian3());
    return { ...pointIn(this.anchor, [x, y, z / this.exaggeration + drop]), ...(drop && { drop }) };
  }

  /** The line of sight through a pixel, among things as they truly are. */
  sight(scene: Scene, pixel: Cartesian2): Ray | undefined {
    const ray = scene.camera.getPickRay(pixel);
    if (!ray) return undefined;
    const [from, to] = [cartesian(this.actual(ray.origin)), cartesian(this.actual(Ray.getPoint(ray, 100)))];
    return new Ray(from, Cartesian3.subtract(to, from, to));
  }

  /** The drawn height of the lowest of some positions. */
  lowest(positions: Position[]): number {
    return positions.reduce((low, each) => Math.min(low, geodetic(this.shown(each)).height), Infinity);
  }
}

/** The least and the greatest coordinates of some positions, in the axes of a pose. */
export function boxOf(positions: Position[], pose: Pose): [Triple, Triple] {
  const points = positions.length ? positions.map((each) => offsetOf(each, pose)) : [{ x: 0, y: 0, z: 0 }];
  const corner = (end: typeof Math.min) =>
    (["x", "y", "z"] as const).map((axis) => points.map((p) => p[axis]).reduce((a, b) => end(a, b)));
  return [corner(Math.min) as Triple, corner(Math.max) as Triple];
}

export function middleOf(low: Triple, high: Triple): Triple {
  return [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2];
}
