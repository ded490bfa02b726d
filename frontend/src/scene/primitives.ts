import type { Primitive } from "@cesium/engine";
import { useEffect, useRef } from "react";
import { useStage, useWarp } from "./context";
import { targets, type Target } from "./picking";

/**
 * Keeps what `make` returns in the scene, through the warp, until `make` is another function.
 * Its geometry is Earth-centred and true.
 */
export function usePrimitive(make: () => Primitive | null, target: Target): void {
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
    if (!held.current) return;
    held.current.modelMatrix = warp.matrix(target.drop).clone();
    scene.requestRender();
  }, [scene, make, warp, target.drop]);

  useEffect(() => void (held.current && targets.set(held.current, target)));
}
