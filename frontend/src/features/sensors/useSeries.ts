import { useQuery } from "@tanstack/react-query";
import { useEffect, useMemo, useRef, useState } from "react";
import { answer, api } from "../../api/client";
import type { Series } from "../../api/types";
import { useProject } from "../project/context";
import { useArrivals, whenErased } from "./live";
import { EMPTY, lastTime, merged, tail } from "./series";

/** The last so many seconds before the latest reading, or a fixed stretch. */
export type Period = { seconds: number } | { from: number; to: number };

const MOST_STREAMED = 20_000;

export function isoTime(seconds: number): string {
  return new Date(seconds * 1000).toISOString();
}

/** The readings that have arrived since this was mounted. */
export function useStreamedSeries(sensorId: string, replayId: string | null): Series {
  const [series, setSeries] = useState(EMPTY);
  useEffect(() => whenErased(() => setSeries(EMPTY)), []);
  useArrivals(sensorId, replayId, (arrived) => setSeries((old) => tail(merged(old, arrived), MOST_STREAMED)));
  return series;
}

/** A sensor's stored readings of a period, joined with those that arrive. */
export function useSeries(sensorId: string, period: Period, latestTime: number | undefined) {
  const { project, path } = useProject();
  const streamed = useStreamedSeries(sensorId, null);
  const query = useQuery({
    queryKey: [project.id, "readings", sensorId, period],
    queryFn() {
      const from = "from" in period ? period.from : (latestTime ?? -Infinity) - period.seconds;
      const span = {
        start: Number.isFinite(from) ? isoTime(from) : undefined,
        end: "to" in period ? isoTime(period.to) : undefined,
        max_points: 4000,
      };
      const params = { path: { ...path, id: sensorId }, query: span };
      return answer(api.GET("/api/v1/projects/{project_id}/sensors/{id}/readings/", { params }));
    },
    gcTime: 0,
  });
  // Before the oldest streamed readings are dropped, the stored ones have to cover them.
  const unfetched = useRef(0);
  useArrivals(sensorId, null, ({ times }) => {
    unfetched.current += times.length;
    if (unfetched.current < MOST_STREAMED / 2 || "from" in period) return;
    unfetched.current = 0;
    void query.refetch({ cancelRefetch: false });
  });
  const stored = query.data;
  const series = useMemo(() => {
    if (!stored || "from" in period) return stored ?? EMPTY;
    return merged(stored, streamed, lastTime(stored, streamed) - period.seconds);
  }, [stored, streamed, period]);
  return { query, series, isThinned: stored !== undefined && stored.count > stored.times.length };
}
