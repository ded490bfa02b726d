import { Cartesian3 } from "@cesium/core";
import { SceneTransforms, type Scene } from "@cesium/engine";
import { useEffect, useRef } from "react";
import { useStage, useWarp } from "./context";
import type { Position } from "./positions";

interface Props {
  points: Position[];
  isClosed: boolean;
  isFaint?: boolean;
}

const AHEAD_M = 0.5;

/** A line that lies over the picture, so that no hill hides it. */
export function Trace({ points, isClosed, isFaint }: Props) {
  const [{ scene }, warp] = [useStage(), useWarp()];
  const path = useRef<SVGPathElement>(null);

  useEffect(() => {
    const places = points.map((each) => warp.shown(each));
    function follow() {
      const seen = inFront(scene, isClosed ? [...places, ...places.slice(0, 1)] : places);
      const pixels = seen.flatMap((each) => SceneTransforms.worldToWindowCoordinates(scene, each) ?? []);
      path.current?.setAttribute(
        "d",
        pixels.map(({ x, y }, index) => `${index ? "L" : "M"}${x} ${y}`).join(""),
      );
    }
    follow();
    return scene.postRender.addEventListener(follow);
  }, [scene, warp, points, isClosed]);

  return (
    <svg className={`trace ${isFaint ? "faint" : isClosed ? "closed" : ""}`} aria-hidden>
      <path ref={path} />
    </svg>
  );
}

/** Ends each leg where it passes behind the camera. */
function inFront({ camera }: Scene, places: Cartesian3[]): Cartesian3[] {
  const ahead = (place: Cartesian3) =>
    Cartesian3.dot(Cartesian3.subtract(place, camera.positionWC, new Cartesian3()), camera.directionWC) -
    AHEAD_M;
  return places.flatMap((place, index) => {
    const last = places[index - 1] ?? place;
    const [from, to] = [ahead(last), ahead(place)];
    const crossing =
      from > 0 !== to > 0 ? [Cartesian3.lerp(last, place, from / (from - to), new Cartesian3())] : [];
    return to > 0 ? [...crossing, place] : crossing;
  });
}
