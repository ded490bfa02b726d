import { SceneTransforms } from "@cesium/engine";
import { useEffect, useRef } from "react";
import { cartesian } from "./camera";
import { useStage } from "./context";
import type { Position } from "./positions";

/** A line that is being drawn. It lies over the picture, so no hill hides it. */
export function Trace({ points, isClosed }: { points: Position[]; isClosed: boolean }) {
  const { scene } = useStage();
  const path = useRef<SVGPathElement>(null);

  useEffect(() => {
    const places = points.map(cartesian);
    function follow() {
      const pixels = places.flatMap((each) => SceneTransforms.worldToWindowCoordinates(scene, each) ?? []);
      const steps = pixels.map(({ x, y }, index) => `${index ? "L" : "M"}${x} ${y}`).join("");
      path.current?.setAttribute("d", steps && isClosed ? `${steps}Z` : steps);
    }
    follow();
    return scene.postRender.addEventListener(follow);
  }, [scene, points, isClosed]);

  return (
    <svg className={`trace ${isClosed ? "closed" : ""}`} aria-hidden>
      <path ref={path} />
    </svg>
  );
}
