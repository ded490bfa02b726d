import { useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { answer, api } from "../../api/client";
import { useProject, useRows } from "../project/context";

export const LOGS = "/api/v1/projects/{project_id}/field-logs/";

export function useFieldLogs() {
  return useRows("field_log", (init) => api.GET(LOGS, init)).data;
}

export function useDrafts() {
  const logs = useFieldLogs();
  return useMemo(() => (logs ?? []).filter(({ state }) => state === "draft"), [logs]);
}

export function useWholeLog(id: string) {
  const { project, row } = useProject();
  return useQuery({
    queryKey: [project.id, "field_log", id],
    queryFn: () => answer(api.GET(`${LOGS}{id}/`, row(id))),
  });
}
