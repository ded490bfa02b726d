import { useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { answer, api } from "../../api/client";
import type { GroundSettings, Layer } from "../../api/types";
import { useLayers, useProject, useRows } from "../project/context";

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

export const MODEL = "/api/v1/projects/{project_id}/ground-models/{id}/";

export type Address = ReturnType<ReturnType<typeof useProject>["row"]>;

/** The answer to a question, which is asked again of each new model. Without one, none is asked. */
export function useAnswer<T>(
  question: unknown[] | null,
  ask: (address: Address) => Parameters<typeof answer<T>>[0],
) {
  const { project, row } = useProject();
  const id = useGroundModel()?.id;
  return useQuery({
    queryKey: [project.id, "ground_answer", id, question],
    queryFn: () => answer(ask(row(id ?? ""))),
    enabled: Boolean(id && question),
    placeholderData: (last) => (question ? last : undefined),
    staleTime: Infinity,
    gcTime: 30_000,
  });
}

export function useTrust(isWanted = true) {
  return useAnswer(isWanted ? ["trust"] : null, (address) => api.GET(`${MODEL}trust/`, address));
}

export function useGroundSettings() {
  const { project, path, change } = useProject();
  const [address, params] = ["/api/v1/projects/{project_id}/ground-settings/" as const, { path }];
  return {
    query: useQuery({
      queryKey: [project.id, "ground_settings"],
      queryFn: () => answer(api.GET(address, { params })),
    }),
    save: (body: GroundSettings) => change("ground_settings", api.PATCH(address, { params, body })),
  };
}

/** The colour of each unit of the model. */
export function useStrataColours(): Map<string, string> {
  const { data } = useStrata();
  return useMemo(() => new Map(data?.map(({ name, colour }) => [name, colour])), [data]);
}

/** What is added to a level at the site to give a height on the globe. */
export function useDatumHeight(): number {
  const tops = useStrata().data?.map(({ top_level }) => top_level) ?? [];
  const layer = useGroundLayer("strata");
  return layer && tops.length ? layer.top_height_m - Math.max(...tops) : 0;
}
