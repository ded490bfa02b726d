import { useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { answer, api } from "../../api/client";
import type { Borehole } from "../../api/types";
import { positionOf } from "../../scene/positions";
import { useProject, useRows } from "../project/context";
import { zoomTo } from "../project/view";

export const ONE_HOLE = "/api/v1/projects/{project_id}/boreholes/{id}/";

export function useBoreholes() {
  return useRows("borehole", (init) => api.GET("/api/v1/projects/{project_id}/boreholes/", init));
}

/** A hole with its tests. */
export function useRecord(id: string) {
  const { project, row } = useProject();
  return useQuery({
    queryKey: [project.id, "borehole", id],
    queryFn: () => answer(api.GET(ONE_HOLE, row(id))),
  });
}

export function useUnits() {
  return useRows("unit", (init) => api.GET("/api/v1/projects/{project_id}/units/", init));
}

export function useColours(): Map<string, string> {
  const { data } = useUnits();
  return useMemo(() => new Map(data?.map(({ code, colour }) => [code, colour])), [data]);
}

/** All that a column can be, which includes the quantities that tests measure. */
export function useFields() {
  const { path } = useProject();
  const { data = [] } = useQuery({
    queryKey: ["borehole fields"],
    queryFn: () =>
      answer(api.GET("/api/v1/projects/{project_id}/borehole-imports/fields/", { params: { path } })),
    staleTime: Infinity,
  });
  return data;
}

export function depthOf(hole: Pick<Borehole, "depth" | "intervals">): number {
  return Math.max(hole.depth ?? 0, ...hole.intervals.map(({ base }) => base));
}

export function zoomToHole(hole: Borehole): void {
  const collar = positionOf(hole);
  if (collar) zoomTo([collar, { ...collar, height: collar.height - depthOf(hole) }]);
}
