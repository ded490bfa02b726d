import type { Scene } from "@cesium/engine";
import { createContext, use } from "react";

export interface Stage {
  scene: Scene;
  /** Counts something as loading until the function that it returns is called. */
  busy(): () => void;
}

export const StageContext = createContext<Stage | null>(null);

export function useStage(): Stage {
  const stage = use(StageContext);
  if (!stage) throw new Error("A part of the scene is outside <SceneView>.");
  return stage;
}
