import { useEffect, useEffectEvent, useSyncExternalStore } from "react";
import { create } from "zustand";
import type { Readings, Sensor, Series } from "../../api/types";

const FRESH_S = 120;
const CLOCK_TICK_S = 10;

interface Reading {
  time: number;
  value: number;
}

type Listener = (message: Readings) => void;

const listeners = new Set<Listener>();
const useStreamed = create<Record<string, Reading | undefined>>(() => ({}));

/** Takes in a message from the socket. A replay never changes a sensor's latest value. */
export function receive(message: Readings): void {
  if (message.replay_id === null) {
    const latest = { ...useStreamed.getState() };
    for (const { sensor_id, times, values } of message.series) {
      const [time = -Infinity, value = NaN] = [times.at(-1), values.at(-1)];
      if (time > (latest[sensor_id]?.time ?? -Infinity)) latest[sensor_id] = { time, value };
    }
    useStreamed.setState(latest, true);
  }
  for (const listener of listeners) listener(message);
}

/** Forgets what has been streamed, as some of it may have been deleted. */
export function forgetStreamed(): void {
  useStreamed.setState({}, true);
}

export function whenErased(onErased: () => void): () => void {
  return useStreamed.subscribe((latest) => Object.keys(latest).length || onErased());
}

/** Hears one sensor's live readings, or those of one replay. */
export function useArrivals(
  sensorId: string,
  replayId: string | null,
  onArrival: (series: Series) => void,
): void {
  const hear = useEffectEvent(({ replay_id, series }: Readings) => {
    const own = series.find(({ sensor_id }) => sensor_id === sensorId);
    if (own && replay_id === replayId) onArrival(own);
  });
  useEffect(() => {
    const listener: Listener = (message) => hear(message);
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }, []);
}

function everyTick(onTick: () => void): () => void {
  const timer = setInterval(onTick, CLOCK_TICK_S * 1000);
  return () => clearInterval(timer);
}

/** The latest measured reading, and whether it is recent enough to call the sensor live. */
export function useLatest(sensor: Sensor): (Reading & { isFresh: boolean }) | null {
  const streamed = useStreamed((latest) => latest[sensor.id]);
  const now = useSyncExternalStore(
    everyTick,
    () => Math.floor(Date.now() / 1000 / CLOCK_TICK_S) * CLOCK_TICK_S,
  );
  const storedAt = sensor.latest_at ? Date.parse(sensor.latest_at) / 1000 : -Infinity;
  const { time, value } =
    streamed && streamed.time > storedAt ? streamed : { time: storedAt, value: sensor.latest_value };
  return value === null ? null : { time, value, isFresh: now - time < FRESH_S };
}
