import type { Cartesian2 } from "@cesium/core";
import { Cesium3DTileFeature, type Scene } from "@cesium/engine";
import type { Position } from "./positions";
import type { Warp } from "./warp";

/** What a tile says of one of its elements. */
export interface Feature {
  globalId: string;
  name: string;
  unit?: string;
  top?: number;
}

/** Whatever can be clicked has one of these, for as long as it is in the scene. */
export interface Target {
  layerId?: string;
  drop?: number;
  /** If so, a click goes to what is behind it, where there is anything. */
  isSeeThrough?(feature: Feature): boolean;
  onPick(feature: Feature, pixel: Cartesian2): void;
}

export const targets = new WeakMap<object, Target>();

const DEEPEST = 12;
const features = new WeakMap<Cesium3DTileFeature, Feature>();

export function featureOf(feature: Cesium3DTileFeature): Feature {
  let known = features.get(feature);
  if (!known) {
    const [globalId, name, unit, top] = ["globalId", "name", "unit", "top"].map((key) =>
      feature.getProperty(key),
    );
    features.set(feature, (known = { globalId, name, unit, top }));
  }
  return known;
}

interface Picked {
  primitive?: object;
  collection?: object;
  id?: unknown;
}

interface Hit {
  target: Target;
  feature: Feature;
  isSeeThrough: boolean;
}

function hitOf(picked: Picked | undefined): Hit | undefined {
  const isTile = picked instanceof Cesium3DTileFeature;
  const owner = isTile ? picked.tileset : (picked?.collection ?? picked?.primitive);
  const target = owner && targets.get(owner);
  const feature = isTile ? featureOf(picked) : (picked?.id as Feature);
  return target && { target, feature, isSeeThrough: target.isSeeThrough?.(feature) ?? false };
}

/** The nearest solid thing under a pixel, or else the nearest clear one. */
function hitAt(scene: Scene, pixel: Cartesian2, size: number): Hit | undefined {
  const first = hitOf(scene.pick(pixel, size, size));
  if (!first?.isSeeThrough) return first;
  const behind = (scene.drillPick(pixel, DEEPEST, size, size) as Picked[]).map(hitOf);
  return behind.find((each) => each && !each.isSeeThrough) ?? first;
}

/** Tells the target under a pixel that it was picked. Returns whether there was one. */
export function pickAt(scene: Scene, pixel: Cartesian2): boolean {
  const hit = hitAt(scene, pixel, 5);
  hit?.target.onPick(hit.feature, pixel);
  return hit !== undefined;
}

export interface Spot {
  position: Position;
  globalId?: string;
  layerId?: string;
}

/** The point of the nearest solid surface under a pixel, and what that belongs to. */
export function spotAt(scene: Scene, warp: Warp, pixel: Cartesian2): Spot | null {
  // First, because drilling leaves the depth of whatever it reached last.
  const point = scene.pickPosition(pixel);
  if (!point) return null;
  const hit = hitAt(scene, pixel, 1);
  // That depth is restored for whatever asks next.
  scene.requestRender();
  if (!hit || hit.isSeeThrough) return { position: warp.actual(point) };
  const { drop, layerId } = hit.target;
  return { position: warp.actual(point, drop), globalId: hit.feature?.globalId, layerId };
}

/** As `spotAt`, but it draws nothing unless strata have been pulled down. */
export function surfaceAt(scene: Scene, warp: Warp, pixel: Cartesian2): Position | null {
  const point = scene.pickPosition(pixel);
  return point ? warp.actual(point, warp.depth ? hitOf(scene.pick(pixel, 1, 1))?.target.drop : 0) : null;
}

/** The layer that is uppermost under a pixel. */
export function layerAt(scene: Scene, pixel: Cartesian2): string | undefined {
  return hitOf(scene.pick(pixel, 5, 5))?.target.layerId;
}
