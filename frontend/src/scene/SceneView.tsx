import "./scene.css";
import { ScreenSpaceEventType, type CesiumWidget, type ScreenSpaceEventHandler } from "@cesium/engine";
import { LoaderCircle, MonitorX } from "lucide-react";
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from "react";
import { useTheme } from "../ui/theme";
import { applyTheme, setFloor, type BaseMap } from "./backdrop";
import { frame } from "./camera";
import { StageContext, type Stage } from "./context";
import { pickAt, spotAt, type Spot } from "./picking";
import type { Position } from "./positions";
import { createWidget } from "./widget";

interface Props {
  baseMap: BaseMap | null;
  /** The height of the map, which must be under everything else. */
  floor: number;
  /** What to show. The camera moves whenever this is another array. */
  focus: Position[] | null;
  /** While it is given, a click goes here and picks nothing. */
  onSpot?: (spot: Spot) => void;
  onMiss: () => void;
  children: ReactNode;
}

const FLIGHT_S = 0.8;

export function SceneView({ baseMap, floor, focus, onSpot, onMiss, children }: Props) {
  const container = useRef<HTMLDivElement>(null);
  const hasFramed = useRef(false);
  const [stage, setStage] = useState<Stage | null>(null);
  const [loading, setLoading] = useState(0);
  const [fault, setFault] = useState("");
  const theme = useTheme();
  const hasMap = baseMap !== null;

  const click = useEffectEvent(({ position }: ScreenSpaceEventHandler.PositionedEvent) => {
    if (!stage) return;
    if (onSpot) {
      const spot = spotAt(stage.scene, position);
      if (spot) onSpot(spot);
    } else if (!pickAt(stage.scene, position)) onMiss();
  });

  const open = useEffectEvent((): CesiumWidget | undefined => {
    try {
      const widget = createWidget(container.current as HTMLElement, baseMap);
      widget.scene.renderError.addEventListener((_, error: Error) => setFault(error.message));
      widget.screenSpaceEventHandler.setInputAction(click, ScreenSpaceEventType.LEFT_CLICK);
      const busy = () => {
        setLoading((count) => count + 1);
        return () => setLoading((count) => count - 1);
      };
      setStage({ scene: widget.scene, busy });
      return widget;
    } catch {
      setFault("it needs WebGL, which this browser does not offer");
    }
  });

  useEffect(() => {
    const widget = open();
    // After the children's own clean-up, which React runs later than this.
    return () => queueMicrotask(() => widget?.destroy());
  }, []);

  useEffect(() => void (stage && setFloor(stage.scene, floor, hasMap)), [stage, floor, hasMap]);
  useEffect(() => void (stage && applyTheme(stage.scene, theme === "dark")), [stage, theme]);

  const show = useEffectEvent(({ scene, busy }: Stage, positions: Position[]) => {
    const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    frame(scene, positions, onSpot ? "above" : "side", hasFramed.current && !isCalm ? FLIGHT_S : 0, busy());
    hasFramed.current = true;
  });
  useEffect(() => void (stage && focus?.length && show(stage, focus)), [stage, focus]);

  return (
    <section
      className={`scene ${onSpot ? "pointing" : ""}`}
      aria-label="3D scene"
      aria-busy={!stage || loading > 0}
    >
      <div className="scene-canvas" ref={container} />
      {stage && <StageContext value={stage}>{children}</StageContext>}
      {loading > 0 && <LoaderCircle className="scene-wait spin" aria-label="Loading" />}
      {fault && (
        <div className="scene-fault centred" role="alert">
          <MonitorX />
          <p>The 3D view has stopped: {fault}. Load the page again, or turn on hardware acceleration.</p>
        </div>
      )}
    </section>
  );
}
