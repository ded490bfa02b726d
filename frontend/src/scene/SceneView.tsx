import "./scene.css";
import { ScreenSpaceEventType, type CesiumWidget, type ScreenSpaceEventHandler } from "@cesium/engine";
import { LoaderCircle } from "lucide-react";
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from "react";
import { CutContext, StageContext, WarpContext, type Stage } from "./context";
import { pickAt, spotAt, surfaceAt, type Spot } from "./picking";
import type { Cut, Position } from "./positions";
import type { Warp } from "./warp";
import { createWidget } from "./widget";

interface Props {
  warp: Warp;
  cut: Cut | null;
  /** While it is given, a click goes here and picks nothing. */
  onSpot?: (spot: Spot) => void;
  onMiss(): void;
  /** Told what the pointer has come to rest on. */
  onHover(position: Position | null): void;
  onFault(cause: string): void;
  children: ReactNode;
}

const REST_MS = 90;

export function SceneView({ warp, cut, onSpot, onMiss, onHover, onFault, children }: Props) {
  const container = useRef<HTMLDivElement>(null);
  const rest = useRef<ReturnType<typeof setTimeout>>(undefined);
  const [stage, setStage] = useState<Stage | null>(null);
  const [loading, setLoading] = useState(0);

  const click = useEffectEvent(({ position }: ScreenSpaceEventHandler.PositionedEvent) => {
    if (!stage) return;
    if (onSpot) {
      const spot = spotAt(stage.scene, warp, position);
      if (spot) onSpot(spot);
    } else if (!pickAt(stage.scene, position)) onMiss();
  });

  const move = useEffectEvent(({ endPosition }: ScreenSpaceEventHandler.MotionEvent) => {
    const pixel = endPosition.clone();
    clearTimeout(rest.current);
    rest.current = setTimeout(() => stage && onHover(surfaceAt(stage.scene, warp, pixel)), REST_MS);
  });

  const open = useEffectEvent((signal: AbortSignal): CesiumWidget | undefined => {
    try {
      const widget = createWidget(container.current as HTMLElement);
      widget.scene.renderError.addEventListener((_, error: Error) =>
        onFault(`drawing failed (${error.message})`),
      );
      const lost = () => onFault("the graphics card has stopped drawing it");
      widget.canvas.addEventListener("webglcontextlost", lost, { signal });
      widget.screenSpaceEventHandler.setInputAction(click, ScreenSpaceEventType.LEFT_CLICK);
      widget.screenSpaceEventHandler.setInputAction(move, ScreenSpaceEventType.MOUSE_MOVE);
      const busy = () => {
        setLoading((count) => count + 1);
        return () => setLoading((count) => count - 1);
      };
      setStage({ scene: widget.scene, busy });
      return widget;
    } catch (error) {
      onFault(`it could not start (${(error as Error).message})`);
    }
  });

  useEffect(() => {
    const stop = new AbortController();
    const widget = open(stop.signal);
    return () => {
      // Destroying the widget gives up its context too, and that is no fault.
      stop.abort();
      clearTimeout(rest.current);
      // After the children's own clean-up, which React runs later than this.
      queueMicrotask(() => widget?.destroy());
    };
  }, []);

  return (
    <section
      className={`scene ${onSpot ? "pointing" : ""}`}
      aria-label="3D scene"
      aria-busy={!stage || loading > 0}
    >
      <div className="scene-canvas" ref={container} onMouseLeave={() => clearTimeout(rest.current)} />
      {stage && (
        <StageContext value={stage}>
          <WarpContext value={warp}>
            <CutContext value={cut}>{children}</CutContext>
          </WarpContext>
        </StageContext>
      )}
      {loading > 0 && <LoaderCircle className="scene-wait spin" role="img" aria-label="Loading" />}
    </section>
  );
}
