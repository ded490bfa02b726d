import { Cartesian3 } from "@cesium/core";
import { SceneTransforms } from "@cesium/engine";
import { useEffect, useRef, type ReactNode } from "react";
import { cartesian } from "./camera";
import { useStage } from "./context";
import type { Position } from "./positions";

// Nothing can hide a marker, so one at another site would show through the Earth.
const FARTHEST_M = 200_000;

/** Pins ordinary page content to a place. It can change without the scene being drawn again. */
export function Marker({ position, children }: { position: Position; children: ReactNode }) {
  const { scene } = useStage();
  const holder = useRef<HTMLDivElement>(null);
  const { longitude, latitude, height } = position;

  useEffect(() => {
    const point = cartesian({ longitude, latitude, height });
    function follow() {
      const pixel = SceneTransforms.worldToWindowCoordinates(scene, point);
      if (!holder.current) return;
      holder.current.hidden = !pixel || Cartesian3.distance(point, scene.camera.positionWC) > FARTHEST_M;
      if (pixel) holder.current.style.translate = `${Math.round(pixel.x)}px ${Math.round(pixel.y)}px`;
    }
    follow();
    return scene.postRender.addEventListener(follow);
  }, [scene, longitude, latitude, height]);

  return (
    <div className="scene-marker" ref={holder}>
      {children}
    </div>
  );
}
