import { Cartesian2, Math as Angles } from "@cesium/core";
import { Move, RotateCw } from "lucide-react";
import { useEffect, useEffectEvent, useRef, type KeyboardEvent } from "react";
import { useStage, useWarp } from "./context";
import { Marker } from "./Marker";
import { layerAt } from "./picking";
import { beside, offsetAt, type Offset } from "./poses";
import { wrapped, type Pose } from "./positions";

interface Props {
  /** Of the layer that can be dragged, besides the handles. */
  layerId: string;
  pose: Pose;
  /** How far along its x axis the handle that turns it is. */
  reach: number;
  onChange(pose: Pose): void;
  onEnd(): void;
}

/** Gives a pose after a drag between two offsets from it. */
type Drag = (pose: Pose, from: Offset, to: Offset) => Pose;

const shift: Drag = (pose, from, to) => ({
  ...pose,
  ...beside(pose, { x: to.x - from.x, y: to.y - from.y }),
});

const turn: Drag = (pose, from, to) => ({
  ...pose,
  turn: wrapped(pose.turn + Angles.toDegrees(Math.atan2(to.y, to.x) - Math.atan2(from.y, from.x))),
});

/** Lets a model be dragged over its own level, and turned about its pose. */
export function Mover({ layerId, pose, reach, onChange, onEnd }: Props) {
  const [{ scene }, warp] = [useStage(), useWarp()];
  const stop = useRef<AbortController | null>(null);

  function pixelOf({ clientX, clientY }: PointerEvent): Cartesian2 {
    const { left, top } = scene.canvas.getBoundingClientRect();
    return new Cartesian2(clientX - left, clientY - top);
  }

  const offsetUnder = (event: PointerEvent) => offsetAt(warp.sight(scene, pixelOf(event)), pose);

  function begin(event: PointerEvent, drag: Drag): void {
    const from = offsetUnder(event);
    if (!from || event.button !== 0) return;
    stop.current?.abort();
    const { signal } = (stop.current = new AbortController());
    const follow = (next: PointerEvent) => {
      const to = next.pointerId === event.pointerId && offsetUnder(next);
      if (to) onChange(drag(pose, from, to));
    };
    const end = () => [stop.current?.abort(), onEnd()];
    addEventListener("pointermove", follow, { signal });
    addEventListener("pointerup", end, { signal });
    addEventListener("pointercancel", end, { signal });
  }

  const grab = useEffectEvent((event: PointerEvent) => {
    if (event.target !== scene.canvas || event.button !== 0 || event.ctrlKey) return;
    if (layerAt(scene, pixelOf(event)) !== layerId) return;
    // Or the camera would be dragged too.
    event.stopPropagation();
    begin(event, shift);
  });

  useEffect(() => {
    addEventListener("pointerdown", grab, true);
    return () => {
      removeEventListener("pointerdown", grab, true);
      stop.current?.abort();
    };
  }, []);

  function nudge(event: KeyboardEvent, step: (right: number, up: number) => Pose): void {
    const size = event.shiftKey ? 0.1 : 1;
    const along = (more: string, less: string) =>
      size * (Number(event.key === more) - Number(event.key === less));
    const [right, up] = [along("ArrowRight", "ArrowLeft"), along("ArrowUp", "ArrowDown")];
    if (!right && !up) return;
    event.preventDefault();
    onChange(step(right, up));
    onEnd();
  }

  return (
    <>
      <Marker position={pose}>
        <button
          type="button"
          className="handle"
          aria-label="Move the model"
          title="Drag to move. The arrow keys move it by a metre."
          onPointerDown={(event) => begin(event.nativeEvent, shift)}
          onKeyDown={(event) =>
            nudge(event, (x, y) => ({ ...pose, ...beside({ ...pose, turn: 0 }, { x, y }) }))
          }
        >
          <Move aria-hidden />
        </button>
      </Marker>
      <Marker position={beside(pose, { x: reach, y: 0 })}>
        <button
          type="button"
          className="handle"
          aria-label="Turn the model"
          title="Drag to turn. The arrow keys turn it by a degree."
          onPointerDown={(event) => begin(event.nativeEvent, turn)}
          onKeyDown={(event) =>
            nudge(event, (right, up) => ({ ...pose, turn: wrapped(pose.turn + up - right) }))
          }
        >
          <RotateCw aria-hidden />
        </button>
      </Marker>
    </>
  );
}
