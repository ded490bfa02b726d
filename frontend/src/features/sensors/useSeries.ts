import { useQuery } from "@tanstack/react-query";
import { useEffect, useMemo, useRef, useState } from "react";
import { answer, api } from "../../api/client";
import type { Series } from "../../api/types";
import { useProject } from "../project/context";
import { useArrivals, whenErased } from "./live";
import { ONE_SENSOR } from "./queries";
import { EMPTY, lastTime, merged, tail } from "./series";

/** The last so many seconds before the latest reading, or a fixed stretch. */
export type Period = { seconds: number } | { from: number; to: number };

const MOST_STREAMED = 20_000;

export function isoTime(seconds: number): string {
  return new Date(seconds * 1000).toISOString();
}

/** The readings that have arrived since this was mounted, by sensor. */
export function useStreamedSeries(sensorIds: string[], replayId: string | null): Record<string, Series> {
  const [series, setSeries] = useState<Record<string, Series>>({});
  useEffect(() => whenErased(() => setSeries({})), []);
  useArrivals(sensorIds, replayId, (arrived) =>
    setSeries((old) => {
      const grown = { ...old };
      for (const each of arrived)
        grown[each.sensor_id] = tail(merged(grown[each.sensor_id] ?? EMPTY, each), MOST_STREAMED);
      return grown;
    }),
  );
  return series;
}

/** Its ends as the API takes them. */
export function endsOf(period: Period, latestTime = -Infinity): { start?: string; end?: string } {
  const from = "from" in period ? period.from : latestTime - period.seconds;
  return {
    start: Number.isFinite(from) ? isoTime(from) : undefined,
    end: "to" in period ? isoTime(period.to) : undefined,
  };
}

/** Each sensor's stored readings of a period, joined with those that arrive. */
export function useSeries(sensorIds: string[], period: Period, latestTime: number | undefined) {
  const { project, row } = useProject();
  const streamed = useStreamedSeries(sensorIds, null);
  async function read(id: string) {
    const params = { ...row(id).params, query: { ...endsOf(period, latestTime), max_points: 4000 } };
    return { id, ...(await answer(api.GET(`${ONE_SENSOR}readings/`, { params }))) };
  }
  const query = useQuery({
    queryKey: [project.id, "readings", sensorIds, period],
    queryFn: () => Promise.all(sensorIds.map(read)),
    gcTime: 0,
  });
  // Before the oldest streamed readings are dropped, the stored ones have to cover them.
  const unfetched = useRef(0);
  useArrivals(sensorIds, null, (arrived) => {
    unfetched.current += Math.max(...arrived.map(({ times }) => times.length));
    if (unfetched.current < MOST_STREAMED / 2 || "from" in period) return;
    unfetched.current = 0;
    void query.refetch({ cancelRefetch: false });
  });
  const stored = query.data;
  const series: Series[] = useMemo(() => {
    if (!stored || "from" in period) return stored ?? [];
    const both = stored.map((each) => [each, streamed[each.id] ?? EMPTY] as const);
    const since = lastTime(...both.slice(0, 1).flat()) - period.seconds;
    return both.map((pair) => merged(...pair, since));
  }, [stored, streamed, period]);
  return { query, series, isThinned: stored?.some(({ count, times }) => count > times.length) ?? false };
}
