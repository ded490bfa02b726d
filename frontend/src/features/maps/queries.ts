import { useQuery } from "@tanstack/react-query";
import { useEffect, useMemo } from "react";
import { answer, api } from "../../api/client";
import type { Overlay } from "../../api/types";
import type { BaseMap } from "../../map/tiles";
import { useStreets } from "../account/session";
import { useGroundModel, useTerrain } from "../ground/queries";
import { useProject, useRows } from "../project/context";
import { reportFault, useFaults } from "../project/faults";
import { usePanes } from "../project/panes";
import { useView } from "../project/view";

export const BASE_MAPS = "/api/v1/projects/{project_id}/base-maps/";
export const OVERLAYS = "/api/v1/projects/{project_id}/overlays/";

export function useBaseMaps() {
  return useRows("base_map", (init) => api.GET(BASE_MAPS, init)).data ?? [];
}

/** The one that is chosen, or null for the plain one. Trying again gives another object. */
export function useBaseMap(): BaseMap | null {
  const [chosen, streets, attempt] = [
    useView((view) => view.baseMap),
    useStreets(),
    useFaults((faults) => faults.attempt),
  ];
  const own = useBaseMaps().find(({ id, is_offered }) => id === chosen && is_offered);
  return useMemo(() => {
    if (!own) return chosen === "streets" && streets ? { ...streets, attempt } : null;
    const { url, credit = "", max_zoom: maxZoom = 19, levels, extent } = own;
    const [[west = 0, south = 0] = [], , [east = 0, north = 0] = []] = extent?.coordinates[0] ?? [];
    return { url, credit, maxZoom, levels, bounds: extent ? [west, south, east, north] : undefined, attempt };
  }, [chosen, streets, own, attempt]);
}

export function useCredits(): string {
  const [baseMap, panes] = [useBaseMap(), usePanes()];
  return [baseMap?.credit, panes !== "2d" && "CesiumJS", panes !== "3d" && "OpenLayers"]
    .filter(Boolean)
    .join(" · ");
}

export function useOverlays() {
  return useRows("overlay", (init) => api.GET(OVERLAYS, init)).data ?? [];
}

export function useShownOverlays(): Overlay[] {
  const hidden = useView((view) => view.hidden);
  return useOverlays().filter(({ id }) => !hidden.has(`overlay:${id}`));
}

export interface Geometry {
  type: string;
  coordinates?: unknown[];
  geometries?: Geometry[];
}

export interface OverlayFeature {
  id: number;
  geometry: Geometry;
  properties: Record<string, string | number | boolean | null>;
}

export function useFeatures({ id, name }: Overlay) {
  const { project, row } = useProject();
  const query = useQuery({
    queryKey: [project.id, "overlay_features", id],
    queryFn: async () =>
      (
        (await answer(api.GET(`${OVERLAYS}{id}/features/`, row(id)))) as unknown as {
          features: OverlayFeature[];
        }
      ).features,
    staleTime: Infinity,
    structuralSharing: false,
  });
  useEffect(() => void (query.error && reportFault(name)), [query.error, name]);
  return query;
}

export function nameOf({ properties }: OverlayFeature): string {
  return String(Object.entries(properties).find(([key]) => /^(name|label|title)$/i.test(key))?.[1] ?? "");
}

/** The surface of the ground, if the project has any and it is wanted. */
export function useRelief(isWanted: boolean) {
  const [{ project, path }, model, terrain] = [useProject(), useGroundModel(), useTerrain()];
  return useQuery({
    queryKey: [project.id, "relief", model?.id, terrain?.id, model ? null : project.outline],
    queryFn: () => answer(api.GET("/api/v1/projects/{project_id}/relief/", { params: { path } })),
    enabled: isWanted && Boolean(model || (terrain && project.outline)),
    staleTime: Infinity,
    structuralSharing: false,
  });
}
