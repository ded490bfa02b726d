import { useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import uPlot from "uplot";
import type { Series } from "../../api/types";
import { counted, measured, moment } from "../../ui/format";
import { fillingPlot } from "../../ui/plot";
import { token, useTheme } from "../../ui/theme";
import { withGaps } from "./series";
import { againstTime } from "./timeAxis";

interface Props {
  /** Those of one unit share an axis. Limits go with the first. */
  traces: { name: string; unit: string }[];
  series: Series[];
  timeZone: string;
  /** Drawn where they are within the range of the readings. `tone` is a design token. */
  lines?: { value: number; tone: string }[];
  onZoom?: (from: number, to: number) => void;
}

/** The design tokens of the traces, in turn. */
export const TRACE_TONES = ["accent", "trace-2", "trace-3", "trace-4"];

const SHORTEST_S = 1;
const RIGHT = 1;

export function Chart({ traces, series, timeZone, lines: limits = [], onZoom }: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | null>(null);
  const [pointed, setPointed] = useState("");
  const theme = useTheme();
  const data = useMemo(() => uPlot.join(series.map(withGaps)), [series]);
  const layout = JSON.stringify(traces);
  const count = series.reduce((sum, { times }) => sum + times.length, 0);
  const zoom = useEffectEvent((from: number, to: number) => onZoom?.(from, to));
  const drawLimits = useEffectEvent((self: uPlot) => {
    const { ctx, bbox } = self;
    for (const { value, tone } of limits) {
      const y = self.valToPos(value, "y0", true);
      ctx.fillStyle = token(tone);
      if (y >= bbox.top && y <= bbox.top + bbox.height)
        ctx.fillRect(bbox.left, y, bbox.width, devicePixelRatio);
    }
  });

  useEffect(() => {
    const drawn = JSON.parse(layout) as Props["traces"];
    const units = [...new Set(drawn.map(({ unit }) => unit))];
    const options: Parameters<typeof fillingPlot>[1] = {
      cursor: { y: false, drag: { setScale: false } },
      scales: {
        x: { range: (_, min, max) => (min < max ? [min, max] : [min - SHORTEST_S, max + SHORTEST_S]) },
      },
      series: [
        {},
        ...drawn.map(({ unit }, index): uPlot.Series => ({
          scale: `y${units.indexOf(unit)}`,
          stroke: token(TRACE_TONES[index] ?? "muted"),
          width: 1.25,
          points: { filter: (self, _, isSparse) => (isSparse ? null : [self.data[0].length - 1]), size: 5 },
        })),
      ],
      ...againstTime(
        timeZone,
        ...units.map((unit, index): uPlot.Axis => ({
          scale: `y${index}`,
          size: 84,
          values: (_, ticks) => ticks.map((tick) => measured(tick, unit, 8)),
          ...(index > 0 && { side: RIGHT, grid: { show: false } }),
        })),
      ),
      hooks: {
        draw: [(self) => drawLimits(self)],
        setCursor: [
          ({ cursor: { idx }, data: [times, ...columns] }) => {
            const values = drawn.flatMap(({ name, unit }, index) => {
              const value = columns[index]?.[idx ?? -1];
              return value == null ? [] : `${drawn.length > 1 ? `${name} ` : ""}${measured(value, unit, 8)}`;
            });
            setPointed(
              values.length ? `${values.join(", ")} at ${moment(times[idx ?? 0] ?? 0, timeZone)}` : "",
            );
          },
        ],
        setSelect: [
          (self) => {
            const { left, width } = self.select;
            if (width > 4) zoom(self.posToVal(left, "x"), self.posToVal(left + width, "x"));
            self.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          },
        ],
      },
    };
    const [made, end] = fillingPlot(holder.current as HTMLElement, options, [[], ...drawn.map(() => [])]);
    plot.current = made;
    return end;
  }, [layout, timeZone, theme]);

  // After every render, as the plot may be a new one.
  useEffect(() => {
    if (plot.current?.data[0] !== data[0]) plot.current?.setData(data);
  });

  return (
    <div className="chart" role="img" aria-label={`Chart of ${counted(count, "reading")}`}>
      <div ref={holder} />
      {pointed && <span className="badge number">{pointed}</span>}
      {!count && <p className="muted">No readings in this period yet.</p>}
    </div>
  );
}
