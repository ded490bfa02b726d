import { create } from "zustand";
import { cache } from "../../api/cache";

interface Faults {
  /** What could not be loaded, by name. */
  missing: string[];
  /** Counts the times that it has been tried again. */
  attempt: number;
  /** Why there is no 3D view. */
  without3d: string;
}

export const useFaults = create<Faults>(() => ({ missing: [], attempt: 0, without3d: "" }));

export function reportFault(name: string): void {
  const { missing } = useFaults.getState();
  if (!missing.includes(name)) useFaults.setState({ missing: [...missing, name] });
}

export function tryAgain(): void {
  useFaults.setState(({ attempt }) => ({ missing: [], attempt: attempt + 1 }));
  void cache.invalidateQueries({ predicate: ({ state }) => state.status === "error" });
}
