import { expect, test } from "vitest";
import { beside, moved, offsetOf } from "./poses";

const EQUATOR_DEGREE_M = 111_319.49;
const from = { longitude: 0, latitude: 0, height: 0, turn: 0 };

test("a turn is counter-clockwise from east", () => {
  const { longitude, latitude } = beside({ ...from, turn: 90 }, { x: 0, y: -100 });

  expect(longitude * EQUATOR_DEGREE_M).toBeCloseTo(100, 3);
  expect(latitude).toBeCloseTo(0, 9);
});

test("a move keeps what stood beside a pose beside it, anywhere on the Earth", () => {
  const to = { longitude: 179.9999, latitude: -60, height: 400, turn: 30 };

  const [after = from] = moved([beside(from, { x: 20, y: 5 })], { from, to });

  expect(offsetOf(after, to).x).toBeCloseTo(20, 3);
  expect(offsetOf(after, to).y).toBeCloseTo(5, 3);
  expect(after.longitude).toBeLessThan(-179);
});
