import { useQuery } from "@tanstack/react-query";
import { createContext, use } from "react";
import { refresh } from "../../api/cache";
import { allPages, answer, api, type Paging } from "../../api/client";
import type { Project } from "../../api/types";
import { inUnit } from "../../ui/format";

export const ProjectContext = createContext<Project | null>(null);

/** The open project, with what its pages need to call the API and to show its numbers. */
export function useProject() {
  const project = use(ProjectContext);
  if (!project) throw new Error("No project is open.");
  const path = { project_id: project.id };
  return {
    project,
    units: inUnit(project.crs_unit_m),
    canRecord: project.role !== "viewer",
    canEdit: project.role === "editor" || project.role === "owner",
    canManage: project.role === "owner",
    path,
    /** The parameters that address one row. */
    row: (id: string) => ({ params: { path: { ...path, id } } }),
    /** Makes a change and shows it, without waiting for its event. */
    async change<T>(subject: string, call: Parameters<typeof answer<T>>[0]): Promise<T> {
      const result = await answer(call);
      await refresh(project.id, subject);
      return result;
    },
  };
}

type Page<T> = Parameters<typeof allPages<T>>[0];

/** Every row of one of the project's lists. Events about `subject` fetch it again. */
export function useRows<T>(
  subject: string,
  page: (init: { params: { path: { project_id: string }; query: Paging } }) => ReturnType<Page<T>>,
) {
  const { project, path } = useProject();
  return useQuery({
    queryKey: [project.id, subject],
    queryFn: () => allPages((query) => page({ params: { path, query } })),
    staleTime: Infinity,
  });
}

export function useLayers() {
  return useRows("layer", (init) => api.GET("/api/v1/projects/{project_id}/layers/", init));
}
