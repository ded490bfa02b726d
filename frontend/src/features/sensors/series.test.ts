import { expect, test } from "vitest";
import { EMPTY, lastTime, merged } from "./series";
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

test("time labels are as fine as their step", () => {
  const noon = Date.UTC(2026, 2, 14, 12) / 1000;
  const labels = [0.5, 10, 7200, 86_400].map((step) => timeLabels([noon + 0.5], step, "Europe/Berlin")[0]);

  expect(labels).toEqual(["13:00:00.5", "13:00:00", "14 Mar, 13:00", "14 Mar"]);
});
