import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { inUnit } from "../ui/format";
import cases from "./cases.json";
import { warningsOf } from "./checks";
import { toggled } from "./describing";
import { merge } from "./merging";
import { checksumOf } from "./photos";
import { onGrid, spotOf } from "./places";
import { sptResult } from "./spt";

test.each(cases.merges)("$name", ({ changes, header, entries, conflicts }) => {
  const timed = changes.map((each, at) => ({ ...each, at }));
  for (const merged of [merge(timed), merge([...timed, ...timed].reverse())]) {
    expect([merged.header, merged.conflicts]).toEqual([header, conflicts]);
    expect(Object.fromEntries(merged.entries.map(({ id, ...rest }) => [id, rest]))).toEqual(entries);
  }
});

test.each(cases.spts)("the blows %j give N", (blows, step, last, n, isRefusal) => {
  expect(sptResult(blows, step, last)).toEqual([n, isRefusal]);
});

test.each(cases.checks)("the checks find $count faults, as the office's do", ({ entries, count }) => {
  const header = { position: { source: "gps" }, ground_level: 5, depth: 10 };

  expect(warningsOf({ header, entries }, inUnit(1))).toHaveLength(count);
});

test("picked words fall into their order, and leave typed ones alone", () => {
  const lists = {
    strength: ["Stiff", "Very stiff"],
    colour: ["grey"],
    secondary: ["sandy"],
    principal: ["CLAY", "SAND"],
  };

  expect(toggled("Sandy CLAY with shells", lists, "strength", "Very stiff")).toBe(
    "Very stiff sandy CLAY with shells",
  );
  expect(toggled("Stiff CLAY. Wet", lists, "principal", "SAND")).toBe("Stiff SAND. Wet");
  expect(toggled("Grey CLAY", lists, "colour", "grey")).toBe("CLAY");
});

test("typed coordinates find their spot on the plan, unless they are far off", () => {
  const grid = { middle: [-2, 52], x: [4e5, 68e3, 300, 5, -1500, 0], y: [3e5, -200, 111e3, 470, 0, 10] };
  const pack = { crs: "EPSG:27700", grid };
  const [x, y] = onGrid(pack, [-1.9, 52.1]);

  expect(spotOf(pack, { crs: pack.crs, x, y })).toEqual([expect.closeTo(-1.9, 7), expect.closeTo(52.1, 7)]);
  expect(spotOf(pack, { crs: pack.crs, x: 400, y: 300 })).toBeNull();
});

test("the checksum is zlib's", () => {
  const bytes = Uint8Array.from({ length: 1000 }, (_, index) => index * 37);

  expect(checksumOf(bytes.buffer)).toBe(crc32(bytes));
});
