import { expect, test } from "vitest";
import { scaleBar } from "./scale";
import { tileAddress } from "./tiles";

const address = (url: string, levels?: string[]) =>
  tileAddress({ url, credit: "", maxZoom: 9, levels }, 1, 1, 0);

test("the north-east quarter of the world, as each kind of service names it", () => {
  expect(address("/{z}/{x}/{y}/{-y}")).toBe("/1/1/0/1");
  expect(address("?m={z}", ["EPSG:3857:0", "EPSG:3857:1"])).toBe("?m=EPSG%3A3857%3A1");
  expect(address("{bbox}")).toBe("0.000,0.000,20037508.343,20037508.343");
});

test("a scale bar is a round length in the project's unit", () => {
  expect(scaleBar(25, { size: 1, symbol: "m" })).toEqual({ pixels: 80, text: "2 km" });
  expect(scaleBar(0.3048, { size: 0.3048, symbol: "ft" })).toEqual({ pixels: 100, text: "100 ft" });
});
