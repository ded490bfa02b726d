import { useEffect, useState } from "react";
import type { Spot } from "./places";

export interface Fix {
  spot: Spot;
  accuracy: number;
}

const STALE_MS = 60_000;

/** Where the device is, or else why that is not known. A fix is forgotten once the signal is lost for a while. */
export function useGps(): Fix | string {
  const [fix, setFix] = useState<Fix | string>(isSecureContext ? "Waiting for GPS…" : "GPS needs HTTPS.");
  useEffect(() => {
    if (!isSecureContext) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const watch = navigator.geolocation.watchPosition(
      ({ coords }) => {
        clearTimeout(timer);
        timer = undefined;
        setFix({ spot: [coords.longitude, coords.latitude], accuracy: coords.accuracy });
      },
      ({ code, PERMISSION_DENIED }) => {
        if (code === PERMISSION_DENIED)
          setFix("Allow this site to use your location, in the browser's settings.");
        else timer ??= setTimeout(() => setFix("There is no GPS signal."), STALE_MS);
      },
      { enableHighAccuracy: true },
    );
    return () => void [clearTimeout(timer), navigator.geolocation.clearWatch(watch)];
  }, []);
  return fix;
}
