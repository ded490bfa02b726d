import { useQuery } from "@tanstack/react-query";
import { answer, api } from "../../api/client";
import type { Job, Layer } from "../../api/types";
import { useProject } from "../project/context";

/** The files that have been made of a layer on request. */
export function useExports(subject: string): Layer["downloads"] {
  const { project, path } = useProject();
  const { data } = useQuery({
    queryKey: [project.id, "job", "exports", subject],
    queryFn: () =>
      answer(api.GET("/api/v1/projects/{project_id}/exports/", { params: { path, query: { subject } } })),
  });
  return data?.results.map((each) => ({ ...each, format: each.label })) ?? [];
}

/** A file that has been made before is saved at once. A new one is offered in the tray when it is ready. */
export function saveIfReady({ made }: Job): void {
  if (made.download) location.assign(made.download);
}
