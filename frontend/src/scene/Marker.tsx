import { Cartesian3 } from "@cesium/core";
import { SceneTransforms } from "@cesium/engine";
import { useEffect, useRef, type ReactNode } from "react";
import { useStage, useWarp } from "./context";
import type { Position } from "./positions";

// Nothing can hide a marker, so one at another site would show through the Earth.
const FARTHEST_M = 200_000;

/** Pins ordinary page content to a place. It can change without the scene being drawn again. */
export function Marker({ position, children }: { position: Position; children: ReactNode }) {
  const [{ scene }, warp] = [useStage(), useWarp()];
  const holder = useRef<HTMLDivElement>(null);
  const { longitude, latitude, height, drop } = position;

  useEffect(() => {
    const point = warp.shown({ longitude, latitude, height, drop });
    function follow() {
      const pixel = SceneTransforms.worldToWindowCoordinates(scene, point);
      if (!holder.current) return;
      const isFar = Cartesian3.distance(point, scene.camera.positionWC) > FARTHEST_M;
      holder.current.hidden = !pixel || isFar;
      if (pixel) holder.current.style.translate = `${Math.round(pixel.x)}px ${Math.round(pixel.y)}px`;
    }
    follow();
    return scene.postRender.addEventListener(follow);
  }, [scene, warp, longitude, latitude, height, drop]);

  return (
    <div className="scene-marker" ref={holder}>
      {children}
    </div>
  );
}
