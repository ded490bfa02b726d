import type { Cesium3DTileset } from "@cesium/engine";
import { useEffect, useState } from "react";
import { attempt } from "../ui/Toasts";
import { useStage, type Stage } from "./context";
import { layerIds, targets, type Feature } from "./picking";
import { matrixOf } from "./poses";
import type { Move } from "./positions";
import { loadTileset, styleFor, type Look } from "./tiles";

interface Props extends Partial<Look> {
  layer: { id: string; name: string; tileset_url: string };
  show?: boolean;
  /** Shows it elsewhere than its tiles say. */
  move?: Move;
  onPick(feature: Feature): void;
}

const always = () => true;
const never = () => false;

export function Tileset({
  layer,
  show = true,
  move,
  opacity = 1,
  isShown = always,
  isSelected = never,
  onPick,
}: Props) {
  const stage = useStage();
  const [tileset, setTileset] = useState<Cesium3DTileset | null>(null);
  const { id, name, tileset_url: url } = layer;

  useEffect(() => {
    const stop = new AbortController();
    const done = stage.busy();
    const added = loadTileset(url).then((loaded) => {
      layerIds.set(loaded, id);
      keep(stage, loaded, stop.signal);
      if (!stop.signal.aborted) setTileset(loaded);
    });
    const fault = () => Promise.reject(new Error(`${name} could not be loaded. Load the page again.`));
    attempt(added.catch(fault).finally(done));
    return () => stop.abort();
  }, [stage, id, name, url]);

  useEffect(() => {
    if (!tileset || tileset.isDestroyed()) return;
    Object.assign(tileset, { show, style: styleFor({ opacity, isShown, isSelected }) });
    stage.scene.requestRender();
  }, [stage, tileset, show, opacity, isShown, isSelected]);

  useEffect(() => {
    if (!tileset || tileset.isDestroyed()) return;
    Object.assign(tileset, { modelMatrix: matrixOf(move) });
    stage.scene.requestRender();
  }, [stage, tileset, move]);

  useEffect(() => void (tileset && targets.set(tileset, { isSeeThrough: opacity < 1, onPick })));
  return null;
}

/** Keeps a tileset in the scene until the signal, and the stage busy while tiles are on their way. */
function keep({ scene, busy }: Stage, tileset: Cesium3DTileset, signal: AbortSignal): void {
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
    } else {
      done?.();
      done = null;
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
