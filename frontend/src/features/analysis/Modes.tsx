import { useState } from "react";
import { api } from "../../api/client";
import { fixed, measured } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { useSensors } from "../sensors/queries";
import { ANALYSES, useAnalysis, type Subject } from "./queries";

const MOST_AT_FIRST = 8;

export function Modes({ sensor, period }: Subject) {
  const alike = (useSensors().data ?? []).filter(
    ({ id, kind, asset }) => id !== sensor.id && kind === sensor.kind && asset === sensor.asset,
  );
  const [ticked, setTicked] = useState(alike.slice(0, MOST_AT_FIRST).map(({ id }) => id));
  const used = [sensor, ...alike.filter(({ id }) => ticked.includes(id))];
  const query = useAnalysis("modes", { sensors: used.map(({ id }) => id), ...period }, (init) =>
    api.POST(`${ANALYSES}modes/`, init),
  );
  return (
    <>
      {alike.length > 0 && (
        <div className="row wrap">
          Together with
          {alike.map(({ id, code }) => (
            <label key={id} className="row">
              <input
                type="checkbox"
                checked={ticked.includes(id)}
                onChange={({ target }) =>
                  setTicked(target.checked ? [...ticked, id] : ticked.filter((each) => each !== id))
                }
              />
              {code}
            </label>
          ))}
        </div>
      )}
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
    </>
  );
}
