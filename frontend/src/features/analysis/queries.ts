import { useQuery } from "@tanstack/react-query";
import { useEffect } from "react";
import { refresh } from "../../api/cache";
import { answer, api } from "../../api/client";
import type { Sensor } from "../../api/types";
import { useProject, useRows } from "../project/context";

export const ANALYSES = "/api/v1/projects/{project_id}/analyses/";
export const TRACKERS = "/api/v1/projects/{project_id}/trackers/";
export const DETECTORS = "/api/v1/projects/{project_id}/detectors/";

export interface Subject {
  sensor: Sensor;
  /** What it is likely to be compared with. */
  partner?: Sensor;
  period: { start?: string; end?: string };
}

/** Not kept, as the same period may have more readings next time. */
export function useAnalysis<Body, T>(
  name: string,
  body: Body,
  post: (init: { params: { path: { project_id: string } }; body: Body }) => Parameters<typeof answer<T>>[0],
) {
  const { project, path } = useProject();
  return useQuery({
    queryKey: [project.id, "analysis", name, body],
    queryFn: () => answer(post({ params: { path }, body })),
    staleTime: Infinity,
    gcTime: 0,
  });
}

export function useTrackers() {
  return useRows("tracker", (init) => api.GET(TRACKERS, init)).data ?? [];
}

export function useDetectors() {
  return useRows("detector", (init) => api.GET(DETECTORS, init)).data ?? [];
}

/** How far trackers and detectors have got is no event, so it is asked for while it is shown. */
export function useProgress(): void {
  const { id } = useProject().project;
  useEffect(() => {
    const timer = setInterval(() => ["tracker", "detector"].map((each) => refresh(id, each)), 30_000);
    return () => clearInterval(timer);
  }, [id]);
}
