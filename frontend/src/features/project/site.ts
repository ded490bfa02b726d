import { useMemo } from "react";
import type { Layer } from "../../api/types";
import { areNear, type Position } from "../../scene/positions";
import { useLayers } from "./context";
import { cornersOf, useView } from "./view";

/** The corners of the layers at one site. One view of two continents would show neither. */
export function siteAround(anchor: Position | undefined, layers: Layer[]): Position[] {
  return anchor ? layers.flatMap(cornersOf).filter((corner) => areNear(anchor, corner)) : [];
}

/** What to show first: the ground if there is any, with what stands near it. */
export function overview(layers: Layer[]): Position[] {
  const main = layers.find(({ kind }) => kind !== "structure") ?? layers[0];
  return siteAround(main && cornersOf(main)[0], layers);
}

/** The site that is being looked at. It stays the same array while the view moves about in it. */
export function useSite(): Position[] {
  const [{ data: layers = [] }, focus] = [useLayers(), useView((view) => view.focus)];
  const near = siteAround(focus?.[0], layers);
  const text = JSON.stringify(near.length ? near : (focus ?? []));
  return useMemo(() => JSON.parse(text) as Position[], [text]);
}

/** What was last zoomed to. A link gives only a point and a borehole a line, so then the site. */
export function shownLast(site: Position[]): Position[] {
  const { focus } = useView.getState();
  return focus && focus.length > 2 ? focus : site;
}
