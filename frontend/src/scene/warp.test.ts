import { Cartesian3 } from "@cesium/core";
import { expect, test } from "vitest";
import { geodetic } from "./poses";
import { Warp } from "./warp";

const at = (height: number) => ({ longitude: 179.9999, latitude: -41, height });
const warp = new Warp([at(100), at(140)], 5);

test("heights are stretched about the middle of the site", () => {
  const heights = [100, 120, 130].map((height) => geodetic(warp.shown(at(height))).height);

  expect(heights).toEqual([20, 120, 170].map((each) => expect.closeTo(each, 4)));
});

test("a point that is drawn stretched and pulled down comes back as it truly is", () => {
  const position = { longitude: -179.99, latitude: -41.01, height: 87, drop: 30 };

  const back = warp.actual(warp.shown(position), 30);

  expect(back).toEqual({
    longitude: expect.closeTo(-179.99, 9),
    latitude: expect.closeTo(-41.01, 9),
    height: expect.closeTo(87, 5),
    drop: 30,
  });
  expect(Cartesian3.distance(warp.shown(position), warp.shown({ ...position, drop: 0 }))).toBeCloseTo(150, 4);
});
