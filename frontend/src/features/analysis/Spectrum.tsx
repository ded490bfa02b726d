import type uPlot from "uplot";
import { api } from "../../api/client";
import { Facts } from "../../ui/Facts";
import { measured } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { token } from "../../ui/theme";
import { useProject } from "../project/context";
import { againstTime } from "../sensors/timeAxis";
import { axis, Plot } from "./Plot";
import { ANALYSES, useAnalysis, type Subject } from "./queries";

const DEPTH_DB = 50;

export function Spectrum({ sensor, period }: Subject) {
  const zone = useProject().project.time_zone;
  const query = useAnalysis("spectrum", { sensor: sensor.id, ...period }, (init) =>
    api.POST(`${ANALYSES}spectrum/`, init),
  );
  return (
    <Loaded query={query}>
      {(found) => {
        const { frequencies_hz: hertz, densities, start, end } = found;
        const peak = Math.max(...densities);
        if (!peak) return <p>The readings do not vary in this period.</p>;
        const decibels = densities.map((each) => (each > 0 ? 10 * Math.log10(each) : null));
        return (
          <>
            <Facts
              facts={[
                ["Highest peak", measured(hertz[densities.indexOf(peak)] ?? 0, "Hz")],
                ["Resolution", measured(hertz[0] ?? 0, "Hz", 2)],
              ]}
            />
            <Plot
              label="Spectrum"
              of={found}
              make={() => [
                {
                  scales: { x: { time: false } },
                  axes: [
                    axis("Frequency (Hz)", 26),
                    axis(`Density (dB of 1 ${sensor.unit ? `(${sensor.unit})²` : ""}/Hz)`, 50),
                  ],
                  series: [{}, { stroke: token("accent"), width: 1.25 }],
                },
                [hertz, decibels],
              ]}
            />
            <h3>Over time</h3>
            <Plot
              label="Spectrogram"
              of={found}
              make={() => [
                {
                  ...againstTime(zone, axis("Frequency (Hz)", 50)),
                  cursor: { show: false },
                  scales: { y: { range: [0, hertz.at(-1) ?? 1] } },
                  series: [{}, { paths: () => null, points: { show: false } }],
                  hooks: { draw: [(plot) => shade(plot, found.spectrogram_db)] },
                },
                [
                  [Date.parse(start) / 1000, Date.parse(end) / 1000],
                  [0, 0],
                ],
              ]}
            />
            <p className="small muted">
              The colour is full at the greatest density, and gone {DEPTH_DB} dB below it.
            </p>
          </>
        );
      }}
    </Loaded>
  );
}

function shade({ ctx, bbox }: uPlot, columns: number[][]): void {
  const top = Math.max(...columns.map((each) => Math.max(...each)));
  const across = (n: number) => Math.round(bbox.left + (bbox.width * n) / columns.length);
  ctx.save();
  ctx.fillStyle = token("accent");
  columns.forEach((bands, column) => {
    const down = (n: number) => Math.round(bbox.top + bbox.height * (1 - n / bands.length));
    bands.forEach((value, band) => {
      ctx.globalAlpha = Math.max(1 + (value - top) / DEPTH_DB, 0) ** 2;
      ctx.fillRect(
        across(column),
        down(band + 1),
        across(column + 1) - across(column),
        down(band) - down(band + 1),
      );
    });
  });
  ctx.restore();
}
