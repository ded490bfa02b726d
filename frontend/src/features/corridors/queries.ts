import { useQuery } from "@tanstack/react-query";
import { answer, api } from "../../api/client";
import type { Corridor } from "../../api/types";
import type { Position } from "../../scene/positions";
import { useGroundModel, type Address } from "../ground/queries";
import { useProject, useRows } from "../project/context";

export const CORRIDORS = "/api/v1/projects/{project_id}/corridors/";
export const CORRIDOR = `${CORRIDORS}{id}/` as const;

export function useCorridors() {
  return useRows("corridor", (init) => api.GET(CORRIDORS, init)).data ?? [];
}

/** An answer that holds until the corridor or the ground changes. */
export function useOfCorridor<T>(
  corridor: Corridor,
  question: string,
  ask: (address: Address) => Parameters<typeof answer<T>>[0],
) {
  const { project, row } = useProject();
  const ground = useGroundModel()?.id;
  return useQuery({
    queryKey: [project.id, "corridor_answer", ground, corridor, question],
    queryFn: () => answer(ask(row(corridor.id))),
    enabled: Boolean(ground),
    staleTime: Infinity,
    gcTime: 30_000,
  });
}

export function axisOf({ line, levels }: Corridor, datumHeight: number): Position[] {
  return line.coordinates.map(([longitude = 0, latitude = 0], index) => ({
    longitude,
    latitude,
    height: datumHeight + (levels?.[index] ?? 0),
  }));
}
