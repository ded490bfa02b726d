import { useEffect, useEffectEvent, useSyncExternalStore } from "react";
import { create } from "zustand";
import { useShallow } from "zustand/react/shallow";
import type { Readings, Sensor } from "../../api/types";

const [LEAST_FRESH_S, MOST_FRESH_S] = [120, 2 * 86_400];
const CLOCK_TICK_S = 10;

interface Reading {
  time: number;
  value: number;
}

interface Latest extends Reading {
  /** In seconds. */
  age: number;
  isFresh: boolean;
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

/** Hears the live readings of some sensors, or those of one replay. */
export function useArrivals(
  sensorIds: string[],
  replayId: string | null,
  onArrival: (arrived: Readings["series"]) => void,
): void {
  const hear = useEffectEvent(({ replay_id, series }: Readings) => {
    const own = series.filter(({ sensor_id }) => sensorIds.includes(sensor_id));
    if (own.length && replay_id === replayId) onArrival(own);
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

function useClock(): number {
  return useSyncExternalStore(everyTick, () => Math.floor(Date.now() / 1000 / CLOCK_TICK_S) * CLOCK_TICK_S);
}

/** The mean time between its readings, in seconds. */
export function paceOf({ first_at, latest_at, reading_count }: Sensor): number {
  return (Date.parse(latest_at ?? "") - Date.parse(first_at ?? "")) / 1000 / (reading_count - 1) || 0;
}

/** A sensor is live until it has missed a few readings. */
function latestOf(sensor: Sensor, streamed: Reading | undefined, now: number): Latest | null {
  const storedAt = sensor.latest_at ? Date.parse(sensor.latest_at) / 1000 : -Infinity;
  const { time, value } =
    streamed && streamed.time > storedAt ? streamed : { time: storedAt, value: sensor.latest_value };
  const patience = Math.min(Math.max(3 * paceOf(sensor), LEAST_FRESH_S), MOST_FRESH_S);
  return value === null ? null : { time, value, age: now - time, isFresh: now - time < patience };
}

/** The latest measured reading. */
export function useLatest(sensor: Sensor): Latest | null {
  return latestOf(
    sensor,
    useStreamed((latest) => latest[sensor.id]),
    useClock(),
  );
}

/** The ids of those that are live. It does not change with each reading. */
export function useLive(sensors: Sensor[]): string[] {
  const now = useClock();
  return useStreamed(
    useShallow((latest) =>
      sensors.flatMap((each) => (latestOf(each, latest[each.id], now)?.isFresh ? each.id : [])),
    ),
  );
}
