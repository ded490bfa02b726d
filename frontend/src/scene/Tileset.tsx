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
  // An earlier version stays in view until the new one is there.
  const [outgoing] = useState<AbortController[]>([]);
  const { id, name, tileset_url: url } = layer;

  useEffect(() => {
    const stop = new AbortController();
    const done = stage.busy();
    let isKept = false;
    const added = loadTileset(url).then((loaded) => {
      layerIds.set(loaded, id);
      keep(stage, loaded, stop.signal, () => isKept && remove(outgoing));
      isKept = !stop.signal.aborted;
      if (isKept) setTileset(loaded);
    });
    const fault = () => {
      remove(outgoing);
      throw new Error(`${name} could not be loaded. Load the page again.`);
    };
    attempt(added.catch(fault).finally(done));
    return () => {
      if (isKept) outgoing.push(stop);
      else stop.abort();
      isKept = false;
    };
  }, [stage, id, name, url, outgoing]);

  useEffect(() => () => remove(outgoing), [stage, outgoing]);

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
