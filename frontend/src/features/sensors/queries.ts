import { useEffect } from "react";
import { refresh } from "../../api/cache";
import { api } from "../../api/client";
import type { Replay, Sensor } from "../../api/types";
import { useProject, useRows } from "../project/context";

export const ONE_SENSOR = "/api/v1/projects/{project_id}/sensors/{id}/";

export function titleOf({ name, code }: Sensor): string {
  return name || code;
}

export function useSensors() {
  return useRows("sensor", (init) => api.GET("/api/v1/projects/{project_id}/sensors/", init));
}

/** The newest replay of a sensor that is playing. */
export function useReplay(sensorId: string): Replay | undefined {
  const { project } = useProject();
  const replays = useRows("replay", (init) => api.GET("/api/v1/projects/{project_id}/replays/", init));
  const replay = replays.data?.find(({ sensors }) => sensors.includes(sensorId));
  const endsAt = replay?.ends_at;
  // Running out is no event, as nobody changes anything.
  useEffect(() => {
    if (!endsAt) return;
    const timer = setInterval(
      () => Date.now() > Date.parse(endsAt) && void refresh(project.id, "replay"),
      2000,
    );
    return () => clearInterval(timer);
  }, [project.id, endsAt]);
  return replay;
}
