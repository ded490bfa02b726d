import { api } from "../../api/client";
import { Loaded } from "../../ui/Loaded";
import { Mix } from "../ground/Mix";
import { MODEL, useAnswer } from "../ground/queries";
import { useProject } from "../project/context";
import { select } from "../project/view";

export function Foundations({ asset, layerId }: { asset: string; layerId: string }) {
  const { units } = useProject();
  const query = useAnswer(["foundations", layerId], (address) =>
    api.POST(`${MODEL}foundations/`, { ...address, body: { asset } }),
  );
  return (
    <Loaded query={query}>
      {(found) =>
        !found.length ? (
          <p className="muted">It has no element that is classed or named as a pile or a footing.</p>
        ) : (
          <div className="scrolling">
            <table className="table">
              <thead>
                <tr>
                  <th>Foundation</th>
                  <th className="number">Base level</th>
                  <th>Passes through</th>
                  <th>Bears on</th>
                  <th className="number">Left below</th>
                </tr>
              </thead>
              <tbody>
                {found.map(({ global_id: globalId, name, base_level, passes, bears_on, left_below_m }) => (
                  <tr key={globalId}>
                    <th>
                      <button
                        type="button"
                        onClick={() => select({ kind: "element", assetId: asset, globalId })}
                      >
                        {name || globalId}
                      </button>
                    </th>
                    <td className="number">{units.length(base_level)}</td>
                    <td>
                      {passes.map(({ unit, length_m }) => `${unit} ${units.length(length_m)}`).join(", ")}
                    </td>
                    <td>
                      <Mix shares={bears_on} otherwise="Nothing in the model" />
                    </td>
                    <td className="number">{units.length(left_below_m)}</td>
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        )
      }
    </Loaded>
  );
}
