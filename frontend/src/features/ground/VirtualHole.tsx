import { api } from "../../api/client";
import { Facts } from "../../ui/Facts";
import { fixed } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { useProject } from "../project/context";
import { percent } from "./methods";
import { MODEL, useAnswer, useStrataColours } from "./queries";
import { pointOf, useSketch } from "./sketch";

export function VirtualHole() {
  const { units } = useProject();
  const colours = useStrataColours();
  const [position] = useSketch((sketch) => sketch.points);
  const point = position && pointOf(position);
  const log = useAnswer(point ? ["log", point] : null, (address) =>
    api.POST(`${MODEL}log/`, { ...address, body: { point: point as NonNullable<typeof point> } }),
  );
  if (!point)
    return <p className="muted">Click anywhere on the ground for the log that the model predicts.</p>;
  return (
    <Loaded query={log}>
      {(hole) => (
        <>
          {!hole.is_inside && (
            <Notice severity="warning">This is outside the model, so it is the log at its edge.</Notice>
          )}
          <Facts
            facts={[
              ["Easting", units.length(hole.x)],
              ["Northing", units.length(hole.y)],
              ["Ground level", units.length(hole.ground_level)],
              ["Depth to water", hole.water_depth === null ? null : units.length(hole.water_depth)],
            ]}
          />
          <ol className="log" aria-label="Predicted log">
            {hole.intervals.map(({ top, base, unit, kind, probability, margin_m }) => (
              <li key={top} style={{ borderColor: colours.get(unit) }}>
                <div className="row">
                  <strong className="grow">{kind === "bed" ? unit : `${unit} (${kind})`}</strong>
                  <span className="muted number">
                    {fixed(top / units.size, 2)} – {units.length(base)}
                  </span>
                </div>
                <p className="small muted" hidden={probability === null}>
                  {percent(probability)} likely{margin_m !== null && `, top ± ${units.length(margin_m)}`}
                </p>
              </li>
            ))}
          </ol>
          {hole.intervals.some(({ margin_m }) => margin_m !== null) && (
            <p className="small muted">Nine tops in ten lie within their ± range.</p>
          )}
        </>
      )}
    </Loaded>
  );
}
