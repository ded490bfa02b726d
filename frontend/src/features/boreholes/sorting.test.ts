import { expect, test } from "vitest";
import { sorted, type Value } from "./sorting";

const same = (value: Value) => value;

test("names sort as people count, and missing values stay last", () => {
  expect(sorted(["BH10", "", "bh2"], same, 1)).toEqual(["bh2", "BH10", ""]);
  expect(sorted([null, -3, 0, 12], same, -1)).toEqual([12, 0, -3, null]);
});
