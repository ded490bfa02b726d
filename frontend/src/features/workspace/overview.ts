import type { Layer } from "../../api/types";
import { areNear, type Position } from "../../scene/positions";
import { cornersOf } from "../project/view";

function cornersNear(anchor: Position | undefined, layers: Layer[]): Position[] {
  return anchor ? layers.flatMap(cornersOf).filter((corner) => areNear(anchor, corner)) : [];
}

/** The corners of a layer and of those at the same site. One view of two continents would show neither. */
export function siteAround(layer: Layer, layers: Layer[]): Position[] {
  return cornersNear(cornersOf(layer)[0], layers);
}

/** What to show first: the ground if there is any, with what stands near it. */
export function overview(layers: Layer[]): Position[] {
  const main = layers.find(({ kind }) => kind !== "structure") ?? layers[0];
  return main ? siteAround(main, layers) : [];
}

/** The height for the map: just under everything at the site that is being looked at. */
export function floorUnder(focus: Position[] | null, layers: Layer[]): number {
  const near = [...cornersNear(focus?.[0], layers), ...(focus ?? [])];
  return near.length ? near.reduce((lowest, { height }) => Math.min(lowest, height), Infinity) - 0.1 : 0;
}
