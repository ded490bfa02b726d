import { useQuery } from "@tanstack/react-query";
import { answer } from "../../api/client";
import type { Sensor } from "../../api/types";
import { useProject } from "../project/context";

export const ANALYSES = "/api/v1/projects/{project_id}/analyses/";

export interface Subject {
  sensor: Sensor;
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
