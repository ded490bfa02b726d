import { expect, test } from "vitest";
import { classKey, forestOf, keyOf, rowsOf, statesOf, type Mark } from "./tree";

function model(id: string, classes: string[]) {
  const places = ["site", "floor", "empty"].map((name) => ({
    global_id: name,
    name,
    ifc_class: "IfcSite",
    parent: name === "site" ? "" : "site",
  }));
  const global_ids = classes.map((_, number) => String(number));
  return {
    id,
    name: id,
    index: { places, global_ids, names: global_ids, classes, holders: classes.map(() => 1) },
  };
}

const forest = forestOf([
  model("a", ["IfcWall", "IfcCurtainWall"]),
  model("b", [...Array(12).fill("IfcWall"), "IfcSlab"]),
]);
const hiddenBy = (...marks: Mark[]) => statesOf(forest, marks).size;

test("classes are counted over all models", () => {
  expect(forest.byClass.map(({ name, count }) => [name, count])).toEqual([
    ["Curtain wall", 1],
    ["Slab", 1],
    ["Wall", 13],
  ]);
});

test("a place with many elements lists them by class, and one with none is left out", () => {
  const open = new Set([keyOf("asset", "b"), keyOf("place", "b", "site"), keyOf("place", "b", "floor")]);

  const rows = rowsOf(forest.byPlace, open).map(({ node, level }) => `${level} ${node.name} ${node.count}`);

  expect(rows).toEqual(["1 a 2", "1 b 13", "2 site 13", "3 floor 13", "4 Slab 1", "4 Wall 12"]);
});

test("a later mark overrides an earlier one, and one of a lost element is harmless", () => {
  const [walls, floor] = [classKey("IfcWall"), keyOf("place", "a", "floor")];

  expect(hiddenBy([walls, "hidden"], [floor, "shown"])).toBe(12);
  expect(hiddenBy([floor, "shown"], [walls, "hidden"])).toBe(13);
  expect(hiddenBy(["*", "hidden"], [keyOf("element", "b", "0"), "shown"], ["gone", "shown"])).toBe(14);
});
