import { expect, test } from "vitest";
import { nameOf, numbersIn, withValue } from "./definitions";

test("a change copies what holds the value, and undefined takes it out", () => {
  const pit = { depth: 9, levels: [{ depth: 2 }, { depth: 5 }] };

  expect(withValue(pit, ["levels", 1, "strut", "spacing"], 3).levels[1]).toEqual({
    depth: 5,
    strut: { spacing: 3 },
  });
  expect(withValue(pit, ["levels", 0], undefined).levels).toEqual([{ depth: 5 }]);
  expect(withValue(pit, ["depth"], undefined)).toStrictEqual({ levels: pit.levels });
  expect(pit.levels).toHaveLength(2);
});

test("fields are named as the server names them, and words are not read as numbers", () => {
  expect(nameOf(["levels", 0, "depth"])).toBe("definition.levels.1.depth");
  expect(numbersIn(" 1.5, 6;x ")).toEqual([1.5, 6, "x"]);
});
