import { expect, test } from "vitest";
import { pointIn } from "../../scene/poses";
import { areasOf, legOf } from "./measures";

const at = (x: number, y: number, z = 0) =>
  pointIn({ longitude: 18, latitude: 70, height: 0, turn: 0 }, [x, y, z]);

test("a leg is in true metres, where Web Mercator would give three times as many", () => {
  const { length, inPlan, rise } = legOf(at(0, 0), at(3, 4, 12));

  expect([length, inPlan, rise]).toEqual([13, 5, 12].map((each) => expect.closeTo(each, 4)));
});

test("a minute of latitude at the equator is 1,842.9 m, and level", () => {
  const { length, rise } = legOf(
    { longitude: 0, latitude: 0, height: 0 },
    { longitude: 0, latitude: 1 / 60, height: 0 },
  );

  expect([length, rise]).toEqual([expect.closeTo(1842.9, 1), 0]);
});

test("a slope has more area than its plan, and a wall has none in plan", () => {
  const slope = areasOf([at(0, 0), at(10, 0), at(10, 4, 3), at(0, 4, 3)]);
  const wall = areasOf([at(0, 0), at(6, 8), at(6, 8, 2), at(0, 0, 2)]);

  expect(slope).toEqual({ inPlan: expect.closeTo(40, 3), inPlane: expect.closeTo(50, 3) });
  expect(wall).toEqual({ inPlan: expect.closeTo(0, 3), inPlane: expect.closeTo(20, 3) });
});

test("an outline that crosses itself has no area", () => {
  expect(areasOf([at(0, 0), at(10, 10), at(10, 0), at(0, 10)])).toBeNull();
});
