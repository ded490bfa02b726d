import { useMemo } from "react";
import { useView } from "../project/view";
import { useGroundLayer, useStrata } from "./queries";

const MOST_LEVELS = 24;

/** The metres by which each unit is pulled down. The top one stays, with what stands on it. */
export function useDrops(): ReadonlyMap<string, number> {
  const [apart, { data: strata }, layer] = [
    useView((view) => view.apart),
    useStrata(),
    useGroundLayer("strata"),
  ];
  const thickness = layer ? layer.top_height_m - layer.bottom_height_m : 0;
  return useMemo(() => {
    const names = apart && strata ? strata.map(({ name }) => name) : [];
    // Each level draws the whole layer once, so a long list of units moves in groups.
    const levelOf = (rank: number) => Math.floor(rank / Math.ceil(names.length / MOST_LEVELS));
    return new Map(names.map((name, rank) => [name, apart * thickness * levelOf(rank)]));
  }, [apart, strata, thickness]);
}
