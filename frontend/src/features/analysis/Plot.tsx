import { useEffect, useEffectEvent, useRef } from "react";
import type uPlot from "uplot";
import { measured } from "../../ui/format";
import { axisLook, fillingPlot } from "../../ui/plot";
import { useTheme } from "../../ui/theme";

interface Props {
  label: string;
  /** It is drawn again when this or the theme changes. */
  of: unknown;
  make(): [options: Parameters<typeof fillingPlot>[1], data: uPlot.AlignedData];
}

export function Plot({ label, of, make }: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const theme = useTheme();
  const draw = useEffectEvent(() => fillingPlot(holder.current as HTMLElement, ...make())[1]);
  useEffect(() => draw(), [of, theme]);
  return (
    <div className="chart" role="img" aria-label={label}>
      <div ref={holder} />
    </div>
  );
}

export function axis(label: string, size: number): uPlot.Axis {
  // A logarithmic axis has ticks without a label.
  const values = (_: uPlot, ticks: (number | null)[]) =>
    ticks.map((tick) => (tick === null ? "" : measured(tick, "", 8)));
  return { ...axisLook(), label, size, values };
}
