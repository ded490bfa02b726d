import { Cartesian3, Matrix4 } from "@cesium/core";
import type { Primitive } from "@cesium/engine";
import { useEffect, useRef } from "react";
import { useStage, useWarp } from "./context";
import { targets, type Target } from "./picking";

/**
 * Keeps what `make` returns in the scene, through the warp, until `make` is another function.
 * Its geometry is Earth-centred and true. With `pull`, it is drawn that share nearer to the eye,
 * which changes what it hides and not how it looks.
 */
export function usePrimitive(make: () => Primitive | null, target: Target, pull = 0): void {
  const [{ scene }, warp] = [useStage(), useWarp()];
  const held = useRef<Primitive | null>(null);

  useEffect(() => {
    const primitive = (held.current = make());
    if (!primitive) return;
    scene.primitives.add(primitive);
    return () => {
      scene.primitives.remove(primitive);
      scene.requestRender();
    };
  }, [scene, make]);

  useEffect(() => {
    function place(): void {
      if (!held.current || held.current.isDestroyed()) return;
      const eye = Cartesian3.multiplyByScalar(scene.camera.positionWC, pull, new Cartesian3());
      const nearer = Matrix4.multiplyByUniformScale(Matrix4.fromTranslation(eye), 1 - pull, new Matrix4());
      held.current.modelMatrix = Matrix4.multiply(nearer, warp.matrix(target.drop), nearer);
    }
    place();
    scene.requestRender();
    return pull ? scene.preRender.addEventListener(place) : undefined;
  }, [scene, make, warp, target.drop, pull]);

  useEffect(() => void (held.current && targets.set(held.current, target)));
}
