import { useMemo } from "react";
import type { Overlay } from "../../api/types";
import { useWarp } from "../../scene/context";
import { Lines } from "../../scene/Lines";
import { Points } from "../../scene/Points";
import { heightAt, type Relief } from "../../scene/relief";
import { select } from "../project/view";
import { divided, partsOf } from "./draping";
import { nameOf, useFeatures, useRelief, useShownOverlays } from "./queries";

// Clear of the surface, which the relief follows only roughly.
const LIFT_M = 0.5;

/** Points and lines on the ground's surface. Without one, they lie on the map at `floor`. */
export function OverlaysScene({ floor }: { floor: number }) {
  const [overlays, { anchor, exaggeration }] = [useShownOverlays(), useWarp()];
  const { data: relief, isLoading } = useRelief(overlays.length > 0);
  const level = relief ? 0 : anchor.height + (floor - anchor.height) / exaggeration;
  return !isLoading && overlays.map((each) => <Draped key={each.id} overlay={each} {...{ relief, level }} />);
}

function Draped({ overlay, relief, level }: { overlay: Overlay; relief?: Relief; level: number }) {
  const { data } = useFeatures(overlay);
  const [points, lines] = useMemo(() => {
    const cell = relief ? (relief.north - relief.south) / relief.size : 0.01;
    const isOnRelief = ([x = 0, y = 0]: number[]) =>
      relief && x > relief.west && x < relief.east && y > relief.south && y < relief.north;
    const parts = (data ?? []).flatMap((feature) =>
      partsOf(feature.geometry).map((line) => ({
        id: String(feature.id),
        name: nameOf(feature),
        points: divided(line, line.some(isOnRelief) ? 2 * cell : 0.01).map(([longitude, latitude]) => ({
          longitude,
          latitude,
          height: LIFT_M + (relief ? heightAt(relief, longitude, latitude) : level),
        })),
      })),
    );
    return [
      parts.flatMap(({ points: [position, next], ...own }) =>
        position && !next ? { ...own, position } : [],
      ),
      parts.filter((part) => part.points.length > 1),
    ];
  }, [data, relief, level]);
  const shared = {
    colour: overlay.colour,
    onPick: (feature: string) => select({ kind: "overlay", id: overlay.id, feature }),
  };
  return (
    <>
      <Points points={points} {...shared} />
      <Lines lines={lines} {...shared} />
    </>
  );
}
