import { useState } from "react";
import uPlot from "uplot";
import { api } from "../../api/client";
import { Facts } from "../../ui/Facts";
import { fixed, measured } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Segments } from "../../ui/Segments";
import { token } from "../../ui/theme";
import { axis, Plot } from "./Plot";
import { ANALYSES, useAnalysis, type Subject } from "./queries";

const SLOPES = { "3": "S-N slope 3", "5": "S-N slope 5" };

export function Cycles({ sensor: { id, unit }, period }: Subject) {
  const [slope, setSlope] = useState<keyof typeof SLOPES>("3");
  const query = useAnalysis("cycles", { sensor: id, slope: Number(slope), ...period }, (init) =>
    api.POST(`${ANALYSES}cycles/`, init),
  );
  return (
    <>
      <Segments label="Slope" choices={SLOPES} value={slope} onChange={setSlope} />
      <Loaded query={query}>
        {(found) => (
          <>
            <Facts
              facts={[
                ["Rainflow cycles", fixed(found.count, 1)],
                ["Largest range", measured(found.largest_range, unit)],
                ["Equivalent range", measured(found.equivalent_range, unit)],
              ]}
            />
            <Plot
              label="Cycles by range"
              of={found}
              make={() => [
                {
                  cursor: { show: false },
                  scales: {
                    x: { time: false, range: [0, found.bin_width * (found.counts.length || 1)] },
                    y: { distr: 3, range: [0.1, 2 * Math.max(...found.counts, 1)] },
                  },
                  axes: [axis(`Range${unit && ` (${unit})`}`, 26), axis("Cycles", 60)],
                  series: [
                    {},
                    {
                      fill: token("accent"),
                      paths: uPlot.paths.bars?.({ size: [0.85] }),
                      points: { show: false },
                    },
                  ],
                },
                [
                  found.counts.map((_, bin) => (bin + 0.5) * found.bin_width),
                  found.counts.map((each) => each || null),
                ],
              ]}
            />
          </>
        )}
      </Loaded>
    </>
  );
}
