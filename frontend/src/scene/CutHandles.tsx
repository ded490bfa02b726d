import { Cartesian2, Math as Angles } from "@cesium/core";
import { SceneTransforms } from "@cesium/engine";
import { MoveDiagonal, MoveHorizontal, MoveVertical, RotateCw, type LucideIcon } from "lucide-react";
import { useRef, type KeyboardEvent, type PointerEvent } from "react";
import { metresPerPixel } from "./camera";
import { useStage, useWarp } from "./context";
import { middleOfSide, pushed, rimOf, SIDES, turned } from "./cuts";
import { Marker } from "./Marker";
import { pointIn } from "./poses";
import type { Cut, Position, Triple } from "./positions";
import { Trace } from "./Trace";
import { middleOf } from "./warp";

const ICONS = [MoveHorizontal, MoveDiagonal, MoveVertical] as const;
const KEYS: Record<string, number> = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1 };
const KEY_STEPS = 50;
// An axis that points at the viewer hardly shows. The handle then moves as if this share of it did.
const LEAST_SEEN = 0.25;

interface Props {
  cut: Cut;
  site: Position[];
  onChange(cut: Cut): void;
}

/** The outline of a cut, with a handle for each side and one that turns it. */
export function CutHandles({ cut, site, onChange }: Props) {
  const sides = SIDES[cut.shape];
  const [x, y] = middleOf(cut.low, cut.high);
  const [pivot, corner] = [
    cut.shape === "plane" ? cut.low[1] : y,
    [cut.shape === "plane" ? (x + cut.high[0]) / 2 : cut.high[0], cut.low[1], cut.high[2]] as Triple,
  ];
  const degree = Angles.toRadians(1);
  const swung: Triple = [
    corner[0] - (corner[1] - pivot) * degree,
    corner[1] + (corner[0] - x) * degree,
    corner[2],
  ];
  return (
    <>
      {sides.map((side) => {
        const at = middleOfSide(cut, side);
        const size = cut.high[side.axis] - cut.low[side.axis];
        // Clear of the face that it cuts, which is there to be clicked.
        if (cut.shape === "plane") at[2] = cut.high[2];
        if (cut.shape === "level") at[1] = cut.low[1];
        return (
          <div key={side.name}>
            <Trace points={rimOf(cut, side)} isClosed isFaint />
            <Handle
              label={cut.shape === "box" ? `Move the ${side.name} of the box` : "Move the plane"}
              icon={ICONS[side.axis]}
              position={pointIn(cut, at)}
              next={pointIn(cut, at.with(side.axis, at[side.axis] + 1) as Triple)}
              step={Math.max(size / KEY_STEPS, 0.1)}
              onMove={(metres) => onChange(pushed(cut, side, metres, site))}
            />
          </div>
        );
      })}
      {cut.shape !== "level" && (
        <Handle
          label={`Turn the ${cut.shape}`}
          icon={RotateCw}
          position={pointIn(cut, corner)}
          next={pointIn(cut, swung)}
          step={5}
          onMove={(degrees) => onChange(turned(cut, degrees, site))}
        />
      )}
    </>
  );
}

interface HandleProps {
  label: string;
  icon: LucideIcon;
  position: Position;
  /** Where a move by 1 takes it. */
  next: Position;
  /** How far an arrow key moves it. */
  step: number;
  /** During a drag, the function from its start is called with the whole way. */
  onMove(by: number): void;
}

function Handle({ label, icon: Icon, position, next, step, onMove }: HandleProps) {
  const [{ scene }, warp] = [useStage(), useWarp()];
  const drag = useRef<((event: PointerEvent) => void) | null>(null);

  function begin({ currentTarget, pointerId, clientX, clientY, button }: PointerEvent): void {
    const [here, there] = [warp.shown(position), warp.shown(next)];
    const [from, to] = [here, there].map((each) => SceneTransforms.worldToWindowCoordinates(scene, each));
    if (!from || !to || button !== 0) return;
    const way = Cartesian2.subtract(to, from, new Cartesian2());
    const whole =
      Math.hypot(there.x - here.x, there.y - here.y, there.z - here.z) / metresPerPixel(scene, here);
    const pixels = Math.max(Cartesian2.magnitude(way), LEAST_SEEN * whole);
    const angle = Cartesian2.magnitude(way) > 0.02 * whole ? Math.atan2(way.y, way.x) : -Math.PI / 2;
    currentTarget.setPointerCapture(pointerId);
    drag.current = (now) =>
      onMove(
        ((now.clientX - clientX) * Math.cos(angle) + (now.clientY - clientY) * Math.sin(angle)) / pixels,
      );
  }

  function nudge(event: KeyboardEvent): void {
    if (!(event.key in KEYS)) return;
    event.preventDefault();
    onMove((KEYS[event.key] ?? 0) * step * (event.shiftKey ? 0.1 : 1));
  }

  return (
    <Marker position={position}>
      <button
        type="button"
        className="handle"
        aria-label={label}
        title={`${label}: drag, or use the arrow keys`}
        onPointerDown={begin}
        onPointerMove={(event) => drag.current?.(event)}
        onLostPointerCapture={() => (drag.current = null)}
        onKeyDown={nudge}
      >
        <Icon aria-hidden />
      </button>
    </Marker>
  );
}
