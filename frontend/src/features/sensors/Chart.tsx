import { useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import type uPlot from "uplot";
import type { Series } from "../../api/types";
import { counted, measured, moment } from "../../ui/format";
import { fillingPlot } from "../../ui/plot";
import { token, useTheme } from "../../ui/theme";
import { withGaps } from "./series";
import { againstTime } from "./timeAxis";

interface Props {
  series: Series;
  unit: string;
  timeZone: string;
  /** Drawn where they are within the range of the readings. `tone` is a design token. */
  lines?: { value: number; tone: string }[];
  onZoom?: (from: number, to: number) => void;
}

const SHORTEST_S = 1;

export function Chart({ series, unit, timeZone, lines: limits = [], onZoom }: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | null>(null);
  const [pointed, setPointed] = useState("");
  const theme = useTheme();
  const data = useMemo(() => withGaps(series), [series]);
  const zoom = useEffectEvent((from: number, to: number) => onZoom?.(from, to));
  const drawLimits = useEffectEvent((self: uPlot) => {
    const { ctx, bbox } = self;
    for (const { value, tone } of limits) {
      const y = self.valToPos(value, "y", true);
      ctx.fillStyle = token(tone);
      if (y >= bbox.top && y <= bbox.top + bbox.height)
        ctx.fillRect(bbox.left, y, bbox.width, devicePixelRatio);
    }
  });

  useEffect(() => {
    const options: Parameters<typeof fillingPlot>[1] = {
      cursor: { y: false, drag: { setScale: false } },
      scales: {
        x: { range: (_, min, max) => (min < max ? [min, max] : [min - SHORTEST_S, max + SHORTEST_S]) },
      },
      series: [
        {},
        {
          stroke: token("accent"),
          width: 1.25,
          points: { filter: (self, _, isSparse) => (isSparse ? null : [self.data[0].length - 1]), size: 5 },
        },
      ],
      ...againstTime(timeZone, {
        size: 84,
        values: (_, ticks) => ticks.map((tick) => measured(tick, unit, 8)),
      }),
      hooks: {
        draw: [(self) => drawLimits(self)],
        setCursor: [
          ({ cursor: { idx }, data: [times, values] }) => {
            const [time, value] = idx == null ? [] : [times?.[idx], values?.[idx]];
            setPointed(
              time == null || value == null ? "" : `${measured(value, unit, 8)} at ${moment(time, timeZone)}`,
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
    const [made, end] = fillingPlot(holder.current as HTMLElement, options, [[], []]);
    plot.current = made;
    return end;
  }, [unit, timeZone, theme]);

  // After every render, as the plot may be a new one.
  useEffect(() => {
    if (plot.current?.data[0] !== data[0]) plot.current?.setData(data);
  });

  return (
    <div className="chart" role="img" aria-label={`Chart of ${counted(series.times.length, "reading")}`}>
      <div ref={holder} />
      {pointed && <span className="badge number">{pointed}</span>}
      {!series.times.length && <p className="muted">No readings in this period yet.</p>}
    </div>
  );
}
