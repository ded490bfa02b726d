import { expect, test } from "vitest";
import { ticks } from "./ticks";

test("ticks are round and span the values, even a single one", () => {
  expect(ticks([0.3, 47])).toEqual([0, 10, 20, 30, 40, 50]);
  expect(ticks([-0.25, 0.1], 2)).toEqual([-0.4, -0.2, 0, 0.2]);
  expect(ticks([10])).toEqual([10, 12]);
});
