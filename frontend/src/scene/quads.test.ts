import { expect, test } from "vitest";
import { firstHit, quadsOf } from "./quads";

const FLAT = [
  [100, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

function twoVoxels() {
  const rows = [0, 3].flatMap((i) => [0, 1, 2, 3, 4, 5].flatMap((side) => [0, i, 0, 0, side, i]));
  const faces = btoa(String.fromCharCode(...new Uint8Array(Uint16Array.from(rows).buffer)));
  return quadsOf({ bend: FLAT, grids: [{ origin: [0, 0, 0], cell: [2, 2, 1] }], faces });
}

test("a ray meets the side that faces it, of the nearest voxel", () => {
  const quads = twoVoxels();

  expect(firstHit(quads, [120, 1, 0.5], [-1, 0, 0])).toEqual({ face: 7, distance: 12 });
  expect(firstHit(quads, [90, 1, 0.5], [1, 0, 0])).toEqual({ face: 0, distance: 10 });
  expect(firstHit(quads, [101, 1, 5], [0, 0, -1])).toEqual({ face: 5, distance: 4 });
  expect(firstHit(quads, [101, -3, 0.5], [0, 1, 0])).toEqual({ face: 2, distance: 3 });
  expect(firstHit(quads, [104, 1, 5], [0, 0, -1])).toBeNull();
});
