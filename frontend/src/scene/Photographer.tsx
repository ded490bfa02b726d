import { useEffect } from "react";
import { useStage } from "./context";

/** A canvas without a kept buffer can be copied only in the task that drew it, so this draws on demand. */
export function Photographer() {
  const { scene } = useStage();
  useEffect(() => {
    const draw = () => [scene.requestRender(), scene.render()];
    addEventListener("screenshot", draw);
    return () => removeEventListener("screenshot", draw);
  }, [scene]);
  return null;
}
