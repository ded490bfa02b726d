import { useState } from "react";
import { api } from "../../api/client";
import { DialogButton } from "../../ui/Dialog";
import { Field, Form } from "../../ui/Form";
import { fixed, measured } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Segments } from "../../ui/Segments";
import { useProject } from "../project/context";
import { select } from "../project/view";
import { useSensors } from "../sensors/queries";
import { ANALYSES, TRACKERS, useAnalysis, type Subject } from "./queries";
import { SensorTicks } from "./SensorTicks";

const MOST_AT_FIRST = 8;
const METHODS = { ssi: "Subspace", fdd: "Frequency-domain decomposition" };

export function Modes({ sensor, period }: Subject) {
  const alike = (useSensors().data ?? []).filter(
    ({ id, kind, asset }) => id !== sensor.id && kind === sensor.kind && asset === sensor.asset,
  );
  const [ticked, setTicked] = useState(alike.slice(0, MOST_AT_FIRST).map(({ id }) => id));
  const used = [sensor, ...alike.filter(({ id }) => ticked.includes(id))];
  const sensors = used.map(({ id }) => id);
  const [method, setMethod] = useState<keyof typeof METHODS>("ssi");
  const { canEdit, path, change } = useProject();
  function track(text: (name: string) => string) {
    const body = { name: text("name"), sensors, window_s: Math.round(60 * Number(text("window_s"))) };
    const made = change("tracker", api.POST(TRACKERS, { params: { path }, body }));
    return made.then(({ modes: [first] }) => select({ kind: "sensor", id: first?.sensor ?? sensor.id }));
  }
  const query = useAnalysis("modes", { sensors, method, ...period }, (init) =>
    api.POST(`${ANALYSES}modes/`, init),
  );
  return (
    <>
      <Segments label="Method" choices={METHODS} value={method} onChange={setMethod} />
      <SensorTicks label="Together with" sensors={alike} ticked={ticked} onChange={setTicked} />
      <Loaded query={query}>
        {({ modes }) =>
          modes.length ? (
            <div className="scrolling" tabIndex={0}>
              <table className="table">
                <thead>
                  <tr>
                    {["Frequency", "Damping", ...used.map(({ code }) => `Shape at ${code}`)].map((name) => (
                      <th key={name} className="number">
                        {name}
                      </th>
                    ))}
                  </tr>
                </thead>
                <tbody>
                  {modes.map(({ frequency_hz, damping_ratio, shape }) => (
                    <tr key={frequency_hz}>
                      {[
                        measured(frequency_hz, "Hz"),
                        `${fixed(100 * damping_ratio, 2)}%`,
                        ...shape.map((each) => fixed(each, 2)),
                      ].map((text, column) => (
                        <td key={column} className="number">
                          {text}
                        </td>
                      ))}
                    </tr>
                  ))}
                </tbody>
              </table>
            </div>
          ) : (
            <p>No mode stands out. The period should last some hundred cycles of the lowest one.</p>
          )
        }
      </Loaded>
      {canEdit && (
        <div>
          <DialogButton label="Track over time">
            {() => (
              <Form submit="Start" onSubmit={track}>
                <p>
                  The modes of the latest window are looked for in each window that follows. Each frequency
                  becomes a sensor, which can have limits and an early warning.
                </p>
                <Field name="name" label="Name" defaultValue={sensor.code} maxLength={100} required />
                <Field
                  name="window_s"
                  label="Window (minutes)"
                  type="number"
                  step="any"
                  defaultValue={10}
                  required
                />
              </Form>
            )}
          </DialogButton>
        </div>
      )}
    </>
  );
}
