import { Matrix4 } from "@cesium/core";
import type { Cesium3DTileset } from "@cesium/engine";
import { useEffect, useEffectEvent, useState } from "react";
import { useCut, useStage, useWarp, type Stage } from "./context";
import { targets, type Feature } from "./picking";
import { axesOf, matrixOf } from "./poses";
import type { Move } from "./positions";
import { loadTileset, setLimits, setLook, type Look } from "./tiles";

interface Props {
  layer: { id: string; tileset_url: string };
  show?: boolean;
  /** Shows it elsewhere than its tiles say. */
  move?: Move;
  drop?: number;
  look: Look;
  isRecoloured?: boolean;
  onPick(feature: Feature): void;
  /** Told when all or part of it could not be loaded. */
  onFault(): void;
}

export function Tileset(props: Props) {
  const { layer, show = true, move, drop = 0, look, isRecoloured = false, onPick, onFault } = props;
  const [stage, warp, cut] = [useStage(), useWarp(), useCut()];
  const fail = useEffectEvent(onFault);
  const [tileset, setTileset] = useState<Cesium3DTileset | null>(null);
  // An earlier version stays in view until the new one is there.
  const [outgoing] = useState<AbortController[]>([]);
  const { id, tileset_url: url } = layer;

  useEffect(() => {
    const stop = new AbortController();
    const done = stage.busy();
    let isKept = false;
    const added = loadTileset(url).then((loaded) => {
      loaded.tileFailed.addEventListener(() => fail());
      keep(stage, loaded, stop.signal, () => isKept && remove(outgoing));
      isKept = !stop.signal.aborted;
      if (isKept) setTileset(loaded);
    });
    added.catch(() => [remove(outgoing), fail()]).finally(done);
    return () => {
      if (isKept) outgoing.push(stop);
      else stop.abort();
      isKept = false;
    };
  }, [stage, url, outgoing]);

  useEffect(() => () => remove(outgoing), [stage, outgoing]);

  useEffect(() => {
    if (!tileset || tileset.isDestroyed()) return;
    Object.assign(tileset, { show });
    if (show) setLook(tileset, look, isRecoloured);
    stage.scene.requestRender();
  }, [stage, tileset, show, look, isRecoloured]);

  useEffect(() => {
    if (!tileset || tileset.isDestroyed()) return;
    const { scene } = stage;
    const modelMatrix = Matrix4.multiply(warp.matrix(drop), matrixOf(move), new Matrix4());
    // Until its cut faces come, a solid shows its inside rather than what is behind it.
    Object.assign(tileset, { modelMatrix, backFaceCulling: !cut });
    setLimits(tileset, cut);
    scene.requestRender();
    if (!cut) return;
    const toBox = Matrix4.multiply(warp.matrix(drop), axesOf(cut), new Matrix4());
    Matrix4.inverse(toBox, toBox);
    // Joined here, as a shader's numbers are good to only half a metre on the Earth.
    return scene.preRender.addEventListener(() => {
      const eyeToBox = Matrix4.multiply(toBox, scene.camera.inverseViewMatrix, new Matrix4());
      if (!tileset.isDestroyed()) tileset.customShader?.setUniform("u_eyeToBox", eyeToBox);
    });
  }, [stage, tileset, move, warp, drop, cut]);

  const isSeeThrough = (feature: Feature) => (look(feature).opacity ?? 1) < 1;
  useEffect(() => void (tileset && targets.set(tileset, { layerId: id, drop, isSeeThrough, onPick })));
  return null;
}

function remove(tilesets: AbortController[]): void {
  for (const each of tilesets.splice(0)) each.abort();
}

/** Keeps a tileset in the scene until the signal, and the stage busy while tiles are on their way. */
function keep(
  { scene, busy }: Stage,
  tileset: Cesium3DTileset,
  signal: AbortSignal,
  onLoaded: () => void,
): void {
  const shader = tileset.customShader;
  if (signal.aborted) {
    tileset.destroy();
    shader?.destroy();
    return;
  }
  let done: (() => void) | null = busy();
  scene.primitives.add(tileset);
  const unwatch = scene.postRender.addEventListener(() => {
    if (tileset.show && !tileset.tilesLoaded) {
      done ??= busy();
    } else if (done) {
      done();
      done = null;
      onLoaded();
    }
  });
  signal.addEventListener("abort", () => {
    done?.();
    unwatch();
    scene.primitives.remove(tileset);
    shader?.destroy();
    scene.requestRender();
  });
}
