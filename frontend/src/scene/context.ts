import type { Scene } from "@cesium/engine";
import { createContext, use } from "react";
import type { Cut } from "./positions";
import { Warp } from "./warp";

export interface Stage {
  scene: Scene;
  /** Counts something as loading until the function that it returns is called. */
  busy(): () => void;
}

export const StageContext = createContext<Stage | null>(null);
export const WarpContext = createContext(new Warp([], 1));
export const CutContext = createContext<Cut | null>(null);

export function useStage(): Stage {
  const stage = use(StageContext);
  if (!stage) throw new Error("A part of the scene is outside <SceneView>.");
  return stage;
}

export const useWarp = () => use(WarpContext);
export const useCut = () => use(CutContext);
