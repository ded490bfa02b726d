import { useEffect, useState } from "react";
import type { Spot } from "./places";

export interface Fix {
  spot: Spot;
  accuracy: number;
}

const [STALE_MS, PATIENCE_MS] = [60_000, 30_000];
const WAITING = "Waiting for GPS…";

/** Where the device is, or else why that is not known. No fix outlasts a sleep, or a minute with no signal. */
export function useGps(): Fix | string {
  const [fix, setFix] = useState<Fix | string>(isSecureContext ? WAITING : "GPS needs HTTPS.");
  useEffect(() => {
    if (!isSecureContext) return;
    let [watch, timer] = [0, undefined as ReturnType<typeof setTimeout> | undefined];
    function stopTimer() {
      clearTimeout(timer);
      timer = undefined;
    }
    function start() {
      watch = navigator.geolocation.watchPosition(
        ({ coords }) => {
          stopTimer();
          setFix({ spot: [coords.longitude, coords.latitude], accuracy: coords.accuracy });
        },
        ({ code, PERMISSION_DENIED }) => {
          if (code === PERMISSION_DENIED)
            setFix("Allow this site to use your location, in the browser's settings.");
          else timer ??= setTimeout(() => setFix("There is no GPS signal."), STALE_MS - PATIENCE_MS);
        },
        { enableHighAccuracy: true, timeout: PATIENCE_MS },
      );
    }
    function restart() {
      navigator.geolocation.clearWatch(watch);
      setFix(WAITING);
      if (!document.hidden) start();
    }
    start();
    document.addEventListener("visibilitychange", restart);
    return () => {
      document.removeEventListener("visibilitychange", restart);
      navigator.geolocation.clearWatch(watch);
      stopTimer();
    };
  }, []);
  return fix;
}
