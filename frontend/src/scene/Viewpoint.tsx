import { Matrix4 } from "@cesium/core";
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from "react";
import { eyeOf, framing, isOutOfSight, lookFrom, steered } from "./camera";
import { useStage, useWarp } from "./context";
import type { Aspect, Eye, Position } from "./positions";

/** What is wanted of the camera: to frame some positions, or to take a view. */
export type Shot = { positions: Position[]; aspect: Aspect } | { eye: Eye; isAbrupt?: boolean };

interface Props {
  /** The camera moves whenever this is another object. */
  shot: Shot | null;
  site: Position[];
  onEye(eye: Eye): void;
  /** Shown while the site is out of sight. */
  children: ReactNode;
}

const FLIGHT_S = 0.7;

export function Viewpoint({ shot, site, onEye, children }: Props) {
  const [{ scene, busy }, warp] = [useStage(), useWarp()];
  const [isLost, setLost] = useState(false);
  const last = useRef<Eye | null>(null);
  const placed = useRef<Matrix4 | null>(null);
  /** The shot that is still in view, as the user has not moved since. */
  const held = useRef<Shot | null>(null);
  const flights = useRef(0);

  const take = useEffectEvent((wanted: Shot, isAbrupt: boolean) => {
    const eye = "eye" in wanted ? wanted.eye : framing(scene, warp, wanted.positions, wanted.aspect);
    const isCalm = isAbrupt || !last.current || matchMedia("(prefers-reduced-motion: reduce)").matches;
    const done = busy();
    [last.current, held.current] = [eye, wanted];
    flights.current += 1;
    lookFrom(scene, warp, eye, isCalm ? 0 : FLIGHT_S, () => {
      flights.current -= 1;
      placed.current = scene.camera.inverseViewMatrix.clone();
      scene.requestRender();
      done();
    });
    if ("positions" in wanted) onEye(eye);
  });

  const follow = useEffectEvent(() => {
    if (flights.current || !last.current) return;
    setLost(site.length > 0 && isOutOfSight(scene, warp, site));
    if (Matrix4.equalsEpsilon(placed.current ?? undefined, scene.camera.inverseViewMatrix, 1e-4)) return;
    [placed.current, held.current] = [scene.camera.inverseViewMatrix.clone(), null];
    onEye((last.current = eyeOf(scene, warp, last.current)));
  });

  useEffect(() => void (shot && take(shot, "eye" in shot && Boolean(shot.isAbrupt))), [shot]);
  useEffect(() => scene.postRender.addEventListener(() => follow()), [scene]);

  const steer = useEffectEvent((event: KeyboardEvent) => {
    const eye = last.current && steered(last.current, event);
    if (!eye) return;
    event.preventDefault();
    take({ eye }, true);
    onEye(eye);
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => steer(event);
    scene.canvas.addEventListener("keydown", listener);
    return () => scene.canvas.removeEventListener("keydown", listener);
  }, [scene]);

  // When the scene is stretched, what was being looked at stays in view.
  const keepInView = useEffectEvent(() => {
    if (last.current && !flights.current) take(held.current ?? { eye: last.current }, true);
  });
  useEffect(() => keepInView(), [warp]);

  return isLost && children;
}
