import { create } from "zustand";
import type { Condition } from "../../api/types";
import type { Mark, State } from "./tree";

export const XRAY_OPACITY = 0.1;
const XRAY_GROUND_OPACITY = 0.05;

/** How one person is looking at the elements of the structures. */
export interface Looking {
  marks: Mark[];
  /** Those of the query whose results are shown. */
  conditions: Condition[] | null;
  /** What becomes of all that the query does not find. */
  others: State;
  /** The field that colours them. */
  colouring: string;
}

export const useLooking = create<Looking>(() => ({
  marks: [],
  conditions: null,
  others: "xray",
  colouring: "",
}));

export function mark(key: string, state: State): void {
  useLooking.setState(({ marks }) => ({ marks: [...marks.filter(([own]) => own !== key), [key, state]] }));
}

export function isolate(key: string, others: State): void {
  useLooking.setState({
    marks: [
      ["*", others],
      [key, "shown"],
    ],
  });
}

/** The opacity that is left to the ground while elements are singled out. */
export function useSurroundings(): number {
  return useLooking(({ marks: [first], conditions, others }) => {
    const states = [first?.[0] === "*" && first[1], conditions && others];
    return states.includes("hidden") ? 0 : states.includes("xray") ? XRAY_GROUND_OPACITY : 1;
  });
}
