import type { Cartesian2 } from "@cesium/core";
import { Cesium3DTileFeature, type Scene } from "@cesium/engine";
import { geodetic } from "./camera";
import type { Position } from "./positions";

/** What a tile says of one of its elements. */
export interface Feature {
  globalId: string;
  name: string;
  unit?: string;
  top?: number;
}

/** Whatever can be clicked has one of these, for as long as it is in the scene. */
export interface Target {
  /** If so, a click goes to what is behind it, where there is anything. */
  isSeeThrough: boolean;
  onPick(feature: Feature, pixel: Cartesian2): void;
}

export const targets = new WeakMap<object, Target>();

const DEEPEST = 12;

export function featureOf(feature: Cesium3DTileFeature): Feature {
  const [globalId, name, unit, top] = ["globalId", "name", "unit", "top"].map((key) =>
    feature.getProperty(key),
  );
  return { globalId, name, unit, top };
}

interface Picked {
  primitive?: object;
  collection?: object;
  id?: unknown;
}

function targetOf(picked: Picked | undefined): Target | undefined {
  const owner =
    picked instanceof Cesium3DTileFeature ? picked.tileset : (picked?.collection ?? picked?.primitive);
  return owner && targets.get(owner);
}

/** Tells the target under a pixel that it was picked. Returns whether there was one. */
export function pickAt(scene: Scene, pixel: Cartesian2): boolean {
  let picked: Picked | undefined = scene.pick(pixel, 5, 5);
  if (targetOf(picked)?.isSeeThrough) {
    const behind = scene.drillPick(pixel, DEEPEST, 5, 5) as Picked[];
    picked = behind.find((each) => targetOf(each)?.isSeeThrough === false) ?? picked;
  }
  const target = targetOf(picked);
  target?.onPick(picked instanceof Cesium3DTileFeature ? featureOf(picked) : (picked?.id as Feature), pixel);
  return target !== undefined;
}

export interface Spot {
  position: Position;
  globalId?: string;
  layerId?: string;
}

export const layerIds = new WeakMap<object, string>();

/** The point of the nearest solid surface under a pixel, and what that belongs to. */
export function spotAt(scene: Scene, pixel: Cartesian2): Spot | null {
  // First, because drilling leaves the depth of whatever it reached last.
  const point = scene.pickPosition(pixel);
  if (!point) return null;
  const behind = scene.drillPick(pixel, DEEPEST, 1, 1) as Picked[];
  const picked = behind.find((each) => !targetOf(each)?.isSeeThrough);
  const position = geodetic(point);
  if (!(picked instanceof Cesium3DTileFeature)) return { position };
  return { position, globalId: featureOf(picked).globalId, layerId: layerIds.get(picked.tileset) };
}

/** The layer that is uppermost under a pixel. */
export function layerAt(scene: Scene, pixel: Cartesian2): string | undefined {
  const picked: unknown = scene.pick(pixel, 5, 5);
  return picked instanceof Cesium3DTileFeature ? layerIds.get(picked.tileset) : undefined;
}
