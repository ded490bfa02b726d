import { api } from "../../api/client";
import type { Layer } from "../../api/types";
import { useLayers, useRows } from "../project/context";

export function useStrata() {
  return useRows("stratum", (init) => api.GET("/api/v1/projects/{project_id}/strata/", init));
}

export function useGroundModel() {
  return useRows("ground_model", (init) => api.GET("/api/v1/projects/{project_id}/ground-models/", init))
    .data?.[0];
}

export function useGroundLayer(kind: Exclude<Layer["kind"], "structure">): Layer | undefined {
  return useLayers().data?.find((layer) => layer.kind === kind);
}

export function useTerrain() {
  return useRows("terrain", (init) => api.GET("/api/v1/projects/{project_id}/terrains/", init)).data?.[0];
}
