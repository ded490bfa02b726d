import { expect, test } from "vitest";
import { EMPTY, lastTime, merged, withGaps } from "./series";
import { timeLabels } from "./timeLabels";

const stored = { times: [1, 3, 5], values: [10, 30, 50] };

test("late and repeated readings land once and in order", () => {
  expect(merged(stored, { times: [2, 5, 6], values: [20, 50, 60] })).toEqual({
    times: [1, 2, 3, 5, 6],
    values: [10, 20, 30, 50, 60],
  });
});

test("readings before the period are dropped", () => {
  expect(merged(stored, EMPTY, lastTime(stored, EMPTY) - 2)).toEqual({ times: [3, 5], values: [30, 50] });
});

test("a long silence breaks the line, and an even pace does not", () => {
  expect(withGaps({ times: [0, 1, 101, 102], values: [1, 2, 3, 4] })).toEqual([
    [0, 1, 51, 101, 102],
    [1, 2, null, 3, 4],
  ]);
  expect(withGaps(stored)).toEqual([stored.times, stored.values]);
  expect(withGaps({ times: [0, 900], values: [1, 2] })[1]).toEqual([1, 2]);
});

test("time labels are as fine as their step", () => {
  const noon = Date.UTC(2026, 2, 14, 12) / 1000;
  const labels = [0.5, 10, 7200, 86_400].map((step) => timeLabels([noon + 0.5], step, "Europe/Berlin")[0]);

  expect(labels).toEqual(["13:00:00.5", "13:00:00", "14 Mar, 13:00", "14 Mar"]);
});
