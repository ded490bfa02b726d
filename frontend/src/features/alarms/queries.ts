import { useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { answer, api } from "../../api/client";
import type { Alarm } from "../../api/types";
import { useProject, useRows } from "../project/context";

export const ALARMS = "/api/v1/projects/{project_id}/alarms/";
export const LIMITS = "/api/v1/projects/{project_id}/limits/";

export type Severity = Alarm["severity"];

/** The design token of each. */
export const TONES: Record<Severity, string> = { warning: "alert", critical: "danger" };

/** For sorting: those that are on, and of them the critical, come first. */
export function byUrgency(a: Alarm, b: Alarm): number {
  return Number(!b.cleared_at) - Number(!a.cleared_at) || a.severity.localeCompare(b.severity);
}

export function useOpenAlarms(): Alarm[] | undefined {
  return useRows("alarm", ({ params: { path, query } }) =>
    api.GET(ALARMS, { params: { path, query: { ...query, is_open: true } } }),
  ).data;
}

/** The latest of one sensor, or of all. */
export function useAlarmHistory(sensor?: string, limit = 100) {
  const { project, path } = useProject();
  return useQuery({
    queryKey: [project.id, "alarm", "history", sensor, limit],
    queryFn: () => answer(api.GET(ALARMS, { params: { path, query: { sensor, limit } } })),
  });
}

export function useAlarm(id: string | undefined): Alarm | undefined {
  const { project, row } = useProject();
  return useQuery({
    queryKey: [project.id, "alarm", id ?? ""],
    queryFn: () => answer(api.GET(`${ALARMS}{id}/`, row(id ?? ""))),
    enabled: id !== undefined,
  }).data;
}

/** That of the gravest alarm that is on, by the id of its sensor. */
export function useSeverities(): ReadonlyMap<string, Severity> {
  const alarms = useOpenAlarms();
  return useMemo(() => {
    const on = (alarms ?? []).filter(({ cleared_at }) => !cleared_at);
    on.sort((a, b) => Number(a.severity === "critical") - Number(b.severity === "critical"));
    return new Map(on.map(({ sensor, severity }) => [sensor, severity]));
  }, [alarms]);
}

export function useAllLimits() {
  return useRows("limit", (init) => api.GET(LIMITS, init)).data ?? [];
}

export function useLimits(sensor: string) {
  return useAllLimits().filter((each) => each.sensor === sensor);
}
