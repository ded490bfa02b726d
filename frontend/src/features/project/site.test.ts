import { expect, test } from "vitest";
import type { Layer } from "../../api/types";
import { cornersOf } from "./view";
import { overview, siteAround } from "./site";

function layer(kind: string, longitude: number, bottom: number) {
  const extent = { coordinates: [[[longitude, 50]]] };
  return { kind, extent, bottom_height_m: bottom, top_height_m: bottom + 10 } as Layer;
}

const abroad = layer("structure", 100, -80);
const layers = [abroad, layer("strata", 8, 20), layer("structure", 8.001, 15)];

test("the overview is of the ground and what stands near it", () => {
  expect(overview(layers).map(({ longitude }) => longitude)).toEqual([8, 8, 8.001, 8.001]);
});

test("a site on another continent is one of its own", () => {
  expect(siteAround(cornersOf(abroad)[0], layers)).toEqual(cornersOf(abroad));
});
