import { useEffect, useEffectEvent } from "react";
import type { BaseMap } from "../map/tiles";
import { useTheme } from "../ui/theme";
import { useStage, useWarp } from "./context";
import { addContinents, addMap, addShadows, setColours, setSurface } from "./globe";
import type { Relief } from "./relief";

interface Props {
  baseMap: BaseMap | null;
  /** Without a relief the map is a level plane at this drawn height, on which the ground stands. */
  floor: number;
  relief?: Relief;
  onMapFault(): void;
}

/** The globe under everything else. */
export function Backdrop({ baseMap, floor, relief, onMapFault }: Props) {
  const [{ scene, busy }, warp, theme] = [useStage(), useWarp(), useTheme()];
  const fail = useEffectEvent(onMapFault);
  const [surface, hasMap, isPhoto] = [relief ?? floor, Boolean(baseMap), Boolean(baseMap?.bounds)];

  useEffect(() => setColours(scene, Boolean(relief)), [scene, theme, relief]);
  useEffect(() => setSurface(scene, warp, surface, hasMap), [scene, warp, surface, hasMap]);
  useEffect(
    () => (baseMap ? addMap(scene, baseMap, theme === "dark", () => fail()) : addContinents(scene)),
    [scene, baseMap, theme],
  );
  useEffect(() => (relief && !isPhoto ? addShadows(scene, relief) : undefined), [scene, relief, isPhoto]);

  useEffect(() => {
    if (!relief) return;
    let done: (() => void) | null = busy();
    const unwatch = scene.postRender.addEventListener(() => {
      if (!scene.globe.tilesLoaded) return void (done ??= busy());
      done?.();
      done = null;
    });
    return () => void [unwatch(), done?.()];
  }, [scene, busy, relief]);
  return null;
}
