import { create } from "zustand";
import { useFaults } from "./faults";
import { useView, type Panes } from "./view";

/** What the pointer is on. It has a height only on something that has a true one. */
export const useCursor = create<{ longitude: number; latitude: number; height?: number } | null>(() => null);

/** Those that are wanted, or the map where there can be no 3D view. */
export function usePanes(): Panes {
  const [wanted, isWithout3d] = [useView((view) => view.panes), useFaults((faults) => faults.without3d)];
  return isWithout3d ? "2d" : wanted;
}
