import { useState } from "react";
import { api } from "../../api/client";
import type { Sensor } from "../../api/types";
import { Field } from "../../ui/Form";
import { counted, fixed, measured } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { token } from "../../ui/theme";
import { titleOf, useSensors } from "../sensors/queries";
import { axis, Plot } from "./Plot";
import { ANALYSES, useAnalysis, type Subject } from "./queries";

export function Pairs({ sensor, partner, period }: Subject) {
  const others = (useSensors().data ?? []).filter(({ id }) => id !== sensor.id);
  const [chosen, choose] = useState((partner ?? others.find(({ kind }) => kind === "temperature"))?.id);
  const against = others.find(({ id }) => id === chosen) ?? others[0];
  if (!against) return <p>The project has no other sensor.</p>;
  return (
    <>
      <Field
        name="against"
        label="Against"
        choices={Object.fromEntries(others.map((each) => [each.id, titleOf(each)]))}
        defaultValue={against.id}
        onChoose={choose}
      />
      <Scatter sensor={sensor} against={against} period={period} />
    </>
  );
}

function labelOf(sensor: Sensor): string {
  return `${titleOf(sensor)}${sensor.unit && ` (${sensor.unit})`}`;
}

function Scatter({ sensor, against, period }: Subject & { against: Sensor }) {
  const query = useAnalysis("pairs", { sensor: sensor.id, against: against.id, ...period }, (init) =>
    api.POST(`${ANALYSES}pairs/`, init),
  );
  return (
    <Loaded query={query}>
      {(found) => {
        const points = found.against.map((x, row) => [x, found.values[row] ?? NaN] as const);
        points.sort(([a], [b]) => a - b);
        return (
          <>
            <Plot
              label={`${titleOf(sensor)} against ${titleOf(against)}`}
              of={found}
              make={() => [
                {
                  scales: { x: { time: false } },
                  cursor: { show: false },
                  axes: [axis(labelOf(against), 26), axis(labelOf(sensor), 60)],
                  series: [
                    {},
                    { paths: () => null, points: { show: true, size: 4, width: 0, fill: token("accent") } },
                  ],
                },
                [points.map(([x]) => x), points.map(([, y]) => y)],
              ]}
            />
            <p className="small muted">
              {counted(points.length, "mean")} over {measured(found.step_s, "s", 3)} each.
              {found.correlation !== null && ` Their correlation is ${fixed(found.correlation, 2)}.`}
            </p>
          </>
        );
      }}
    </Loaded>
  );
}
