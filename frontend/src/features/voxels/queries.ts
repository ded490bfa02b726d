import { useQuery } from "@tanstack/react-query";
import { answer, api } from "../../api/client";
import type { VoxelQuestion, VoxelSettings } from "../../api/types";
import { useSettled } from "../../ui/useSettled";
import { useCorridors } from "../corridors/queries";
import type { Address } from "../ground/queries";
import { useProject, useRows } from "../project/context";
import { useView } from "../project/view";
import { keptBox, tried, useLook } from "./look";

export const VOXELS = "/api/v1/projects/{project_id}/voxel-models/{id}/";
export const REGIONS = "/api/v1/projects/{project_id}/regions/";
export const REGION = `${REGIONS}{id}/` as const;

export function useVoxelModel() {
  return useRows("voxel_model", (init) => api.GET("/api/v1/projects/{project_id}/voxel-models/", init))
    .data?.[0];
}

export function useRegions() {
  return useRows("region", (init) => api.GET(REGIONS, init)).data ?? [];
}

export function useVoxelSettings() {
  const { project, path, change } = useProject();
  const [address, params] = ["/api/v1/projects/{project_id}/voxel-settings/" as const, { path }];
  return {
    query: useQuery({
      queryKey: [project.id, "voxel_settings"],
      queryFn: () => answer(api.GET(address, { params })),
    }),
    save: (body: VoxelSettings) => change("voxel_settings", api.PATCH(address, { params, body })),
  };
}

/** Those that are being edited, or else the project's. */
export function useZones() {
  const stored = useVoxelSettings().query.data?.zones as ReturnType<typeof tried> | undefined;
  return useLook((look) => look.draft) ?? stored ?? [];
}

/** The answer to a question, which is asked again of each new model. Without one, none is asked. */
export function useOfVoxels<T>(
  question: unknown[] | null,
  ask: (address: Address) => Parameters<typeof answer<T>>[0],
) {
  const { project, row } = useProject();
  const id = useVoxelModel()?.id;
  return useQuery({
    queryKey: [project.id, "voxel_answer", id, question],
    queryFn: () => answer(ask(row(id ?? ""))),
    enabled: Boolean(id && question),
    placeholderData: (last) => (id && question ? last : undefined),
    staleTime: Infinity,
    gcTime: 10_000,
  });
}

/** The faces to draw, and their legend. */
export function useVoxelView() {
  const [model, zones, corridors] = [useVoxelModel(), useZones(), useCorridors()];
  const hidden = useView((view) => view.hidden);
  const { colouring, least, most, hidesMissing, hiddenZones, kept, corridor } = useLook();
  const [by = "unit", property] = colouring.split(/:(.*)/s);
  const way = corridors.find(({ id }) => id === corridor);
  const body = useSettled<VoxelQuestion | null>(
    model && !hidden.has("voxels")
      ? {
          colour_by: by as VoxelQuestion["colour_by"],
          property,
          least: least ?? undefined,
          most: most ?? undefined,
          hides_missing: hidesMissing,
          hidden_units: [...hidden].flatMap((key) => /^unit:(.*)/s.exec(key)?.[1] ?? []),
          corridor: way?.id,
          ...keptBox(kept, model.low, model.high),
          ...(by === "zone" && { zones: tried(zones), hidden_zones: hiddenZones }),
        }
      : null,
  );
  return useOfVoxels(body && ["view", body], (address) =>
    api.POST(`${VOXELS}view/`, { ...address, body: body as VoxelQuestion }),
  );
}
