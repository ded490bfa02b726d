import { expect, test } from "vitest";
import { clipped, cutThrough, keeps, pushed, SIDES, turned } from "./cuts";
import { pointIn } from "./poses";

const origin = { longitude: 10, latitude: 60, height: 50, turn: 0 };
const at = (x: number, y: number, z = 0) => pointIn(origin, [x, y, z]);
const site = [at(-100, -100, -20), at(100, 100, 20), at(-100, 100), at(100, -100)];
const [front] = SIDES.plane;

test("a plane takes away the half that is nearer to whoever looks", () => {
  const lookingEast = cutThrough(site, "plane", 90);

  expect([at(-5, 0), at(5, 0), at(5, 5000)].map((each) => keeps(lookingEast, each))).toEqual([
    false,
    true,
    true,
  ]);
  expect(keeps(turned(lookingEast, 180, site), at(-5, 0))).toBe(true);
});

test("a side stops at the edge of the site, and short of the side opposite", () => {
  const box = cutThrough(site, "box", 0);

  expect(pushed(box, front, -1e4, site).low[1]).toBeCloseTo(-104.05, 1);
  expect(pushed(box, front, 1e4, site).low[1]).toBeCloseTo(box.high[1] - 0.05);
});

test("a triangle across a plane keeps the part behind it", () => {
  const kept = clipped(cutThrough(site, "plane", 0), [
    [0, -2, 0],
    [4, 2, 0],
    [0, 2, 0],
  ]);

  expect(kept).toHaveLength(6);
  expect(new Set(kept.map(String))).toEqual(new Set(["0,0,0", "2,0,0", "4,2,0", "0,2,0"]));
});
