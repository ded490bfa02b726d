import { expect, test } from "vitest";
import { fixed, inUnit, measured, moment, withoutFlags } from "./format";

test("a measured value keeps its whole part and a few digits", () => {
  expect([measured(123456.7, "m³"), measured(0.000123456), measured(-2.5, "mm")]).toEqual([
    "123,457 m³",
    "0.0001235",
    "-2.5 mm",
  ]);
});

test("a level just under zero has no minus sign", () => {
  expect(fixed(-0.001, 2)).toBe("0.00");
});

test("a project in feet shows feet, also squared and cubed", () => {
  const { length, area, volume } = inUnit(0.3048);

  expect([length(3.048), area(0.3048 ** 2), volume(1), length(null)]).toEqual([
    "10.00 ft",
    "1 ft²",
    "35.31 ft³",
    "–",
  ]);
});

test("a time is shown in the project's zone, which is named", () => {
  expect(moment("2026-07-01T12:00:00Z", "Europe/London")).toBe("1 Jul 2026, 13:00:00 BST");
});

test("messages lose their command-line flags and nothing else", () => {
  expect(withoutFlags("Give its unit (m). Say which (--day-first or --month-first).")).toBe(
    "Give its unit (m). Say which.",
  );
});
