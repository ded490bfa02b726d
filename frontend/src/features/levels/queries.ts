import { create } from "zustand";
import { api } from "../../api/client";
import type { LevelSet } from "../../api/types";
import { useProject, useRows } from "../project/context";

export const LEVELS = "/api/v1/projects/{project_id}/levels/";

/** The level that each asset is held at. One that is not here follows the distance. */
export const useHeldLevels = create<Record<string, number | undefined>>(() => ({}));

export function useLevelSets() {
  return useRows("levels", (init) => api.GET(LEVELS, init));
}

export function useLevelSet(assetId: string): LevelSet | undefined {
  return useLevelSets().data?.find(({ asset }) => asset === assetId);
}

/** Returns the function that makes an asset's levels again. A verdict of null is taken back. */
export function useSimplify(assetId: string) {
  const { row, change } = useProject();
  return (external: Record<string, boolean | null> = {}) =>
    change(
      "job",
      api.POST("/api/v1/projects/{project_id}/assets/{id}/simplify/", {
        ...row(assetId),
        body: { external },
      }),
    );
}
