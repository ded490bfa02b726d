import { LocateFixed, Minus, Plus, Scan } from "lucide-react";
import { useEffect, useRef, useState, type PointerEvent } from "react";
import type { FieldPack } from "../api/types";
import { IconButton } from "../ui/Button";
import { inUnit, measured } from "../ui/format";
import type { Fix } from "./gps";
import { usePicture } from "./photos";
import { offsetOf, spotAt, type Spot } from "./places";

export interface Pin {
  id: string;
  name: string;
  spot: number[];
  look: "existing" | "planned" | "logged";
}

interface Props {
  pack: FieldPack;
  pins: Pin[];
  fix: Fix | string;
  /** With the nearest pin, if one is under the finger. */
  onTap(spot: Spot, pin?: Pin): void;
}

const [FINGER_PX, DRAG_PX, MOST_NAMES, LEAST_SPAN_M] = [28, 10, 25, 60];

export function SitePlan({ pack, pins, fix, onTap }: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const [[width, height], setSize] = useState<Spot>([1, 1]);
  const [moved, setView] = useState<{ middle: Spot; metres: number } | null>(null);
  const touch = useRef({ fingers: new Map<number, Spot>(), travel: 0 });
  useEffect(() => {
    const sizes = new ResizeObserver(
      ([seen]) => seen && setSize([seen.contentRect.width, seen.contentRect.height]),
    );
    sizes.observe(holder.current as Element);
    return () => sizes.disconnect();
  }, []);

  const here = typeof fix === "string" ? null : fix;
  const known = [...pack.outline, ...pins.map(({ spot }) => spot)];
  const whole = framing(known.length ? known : here ? [here.spot] : [], width, height);
  const view = moved ?? whole;
  const zoom = (factor: number) => view && setView({ ...view, metres: view.metres / factor });
  function pixelOf(spot: number[]): Spot {
    const [east, north] = offsetOf(spot, view?.middle ?? [0, 0]);
    return [width / 2 + east / (view?.metres ?? 1), height / 2 - north / (view?.metres ?? 1)];
  }
  const seen = pins
    .map((pin) => ({ pin, at: pixelOf(pin.spot) }))
    .filter(({ at: [x, y] }) => x > 0 && x < width && y > 0 && y < height);

  function drag({ pointerId, clientX, clientY }: PointerEvent) {
    const { fingers } = touch.current;
    const [from, other] = [fingers.get(pointerId), [...fingers].find(([id]) => id !== pointerId)?.[1]];
    if (!from || !view) return;
    fingers.set(pointerId, [clientX, clientY]);
    touch.current.travel += Math.hypot(clientX - from[0], clientY - from[1]);
    const apart = (x: number, y: number) => (other ? Math.hypot(x - other[0], y - other[1]) || 1 : 1);
    const step = view.metres / fingers.size;
    setView({
      middle: spotAt([(from[0] - clientX) * step, (clientY - from[1]) * step], view.middle),
      metres: (view.metres * apart(...from)) / apart(clientX, clientY),
    });
  }

  function tap(x: number, y: number) {
    if (touch.current.travel > DRAG_PX || !view) return;
    const off = ({ at }: (typeof seen)[number]) => Math.hypot(at[0] - x, at[1] - y);
    const nearest = seen.filter((each) => off(each) < FINGER_PX).sort((a, b) => off(a) - off(b))[0];
    onTap(spotAt([(x - width / 2) * view.metres, (height / 2 - y) * view.metres], view.middle), nearest?.pin);
  }

  const units = inUnit(pack.crs_unit_m);
  const bar = 10 ** Math.floor(Math.log10(((view?.metres ?? 1) * 200) / units.size));
  return (
    <div className="site-plan" ref={holder}>
      {view ? (
        <svg
          role="img"
          aria-label="Site plan"
          onPointerDown={({ pointerId, clientX, clientY }) => {
            touch.current.fingers.set(pointerId, [clientX, clientY]);
            touch.current.travel = 0;
          }}
          onPointerMove={drag}
          onPointerUp={({ pointerId }) => touch.current.fingers.delete(pointerId)}
          onPointerLeave={({ pointerId }) => touch.current.fingers.delete(pointerId)}
          onClick={({ clientX, clientY, currentTarget }) => {
            const { left, top } = currentTarget.getBoundingClientRect();
            tap(clientX - left, clientY - top);
          }}
        >
          {pack.pictures.map(({ url, box: [west = 0, south = 0, east = 0, north = 0] }) => (
            <Picture key={url} url={url} from={pixelOf([west, north])} to={pixelOf([east, south])} />
          ))}
          <polygon className="outline" points={pack.outline.map(pixelOf).join(" ")} />
          {here && (
            <g className="here" transform={`translate(${pixelOf(here.spot)})`}>
              <circle r={Math.min(here.accuracy / view.metres, 5000)} opacity={0.25} />
              <circle r={9} />
            </g>
          )}
          {seen.map(({ pin, at }) => (
            <g key={pin.id} className={pin.look} transform={`translate(${at})`}>
              <circle r={pin.look === "existing" ? 4 : 9} />
              {(seen.length <= MOST_NAMES || pin.look !== "existing") && (
                <text x={12} y={-6}>
                  {pin.name}
                </text>
              )}
            </g>
          ))}
          <g transform={`translate(16, ${height - 16})`}>
            <path d={`M0 -8V0H${(bar * units.size) / view.metres}V-8`} />
            <text y={-14}>{measured(bar, units.symbol)} · North is up</text>
          </g>
        </svg>
      ) : (
        <p className="centred">There is no plan until the project has a hole, or GPS has a position.</p>
      )}
      <div className="stack tight">
        <IconButton icon={Plus} label="Zoom in" onClick={() => zoom(2)} />
        <IconButton icon={Minus} label="Zoom out" onClick={() => zoom(0.5)} />
        <IconButton icon={Scan} label="Whole site" onClick={() => setView(null)} />
        <IconButton
          icon={LocateFixed}
          label="Where I am"
          disabled={!here}
          onClick={() => here && setView({ middle: here.spot, metres: Math.min(view?.metres ?? 1, 0.3) })}
        />
      </div>
    </div>
  );
}

function Picture({ url, from, to }: { url: string; from: Spot; to: Spot }) {
  const href = usePicture(url);
  const box = { x: from[0], y: from[1], width: to[0] - from[0], height: to[1] - from[1] };
  return href && <image href={href} preserveAspectRatio="none" {...box} />;
}

/** `metres` is the length of a pixel. */
function framing(spots: number[][], width: number, height: number) {
  if (!spots.length) return null;
  const ends = (pick: typeof Math.min) =>
    [0, 1].map((axis) => pick(...spots.map((each) => each[axis] ?? 0))) as Spot;
  const [low, high] = [ends(Math.min), ends(Math.max)];
  const [east, north] = offsetOf(high, low);
  const metres = 1.3 * Math.max(east / width, north / height, LEAST_SPAN_M / width);
  return { middle: [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2] as Spot, metres };
}
