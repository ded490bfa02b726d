import { useEffect, useEffectEvent } from "react";
import { useSearchParams } from "wouter";
import { select, useView } from "../project/view";

const TURN_MS = 20_000;

/** Kept in the address, so that a screen that restarts comes back to it. The chart takes turns. */
export function useWall(sensorIds: string[]): [boolean, (isOn: boolean) => void] {
  const [search, setSearch] = useSearchParams();
  const isOn = search.has("wall");
  const showNext = useEffectEvent(() => {
    const { selection } = useView.getState();
    const now = sensorIds.findIndex((id) => selection?.kind === "sensor" && selection.id === id);
    const id = sensorIds[(now + 1) % sensorIds.length];
    if (id) select({ kind: "sensor", id });
  });

  useEffect(() => {
    if (!isOn) return;
    const timer = setInterval(() => showNext(), TURN_MS);
    // Only a page served over HTTPS may keep the screen on.
    const lock = "wakeLock" in navigator ? navigator.wakeLock.request().catch(() => null) : null;
    return () => {
      clearInterval(timer);
      void lock?.then((held) => held?.release());
    };
  }, [isOn]);

  function turn(on: boolean): void {
    setSearch(on ? { wall: "1" } : {});
    if (on && document.fullscreenEnabled) void document.documentElement.requestFullscreen().catch(() => null);
    if (!on && document.fullscreenElement) void document.exitFullscreen();
  }
  return [isOn, turn];
}
