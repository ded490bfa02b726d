import "./boreholes.css";
import { fixed } from "../../ui/format";
import { useProject } from "../project/context";
import { useColours } from "./queries";

interface Props {
  intervals: { top: number; base: number; unit: string | null; model_unit: string; description: string }[];
  /** Of the one that is selected. */
  top?: number;
}

export function IntervalList({ intervals, top }: Props) {
  const [{ units }, colours] = [useProject(), useColours()];
  return (
    <section className="stack tight">
      <h3>Intervals</h3>
      {!intervals.length && <p className="muted">Nothing is logged yet.</p>}
      <ol className="log">
        {intervals.map(({ unit, model_unit, ...interval }, index) => (
          <li
            key={index}
            aria-current={interval.top === top}
            style={{ borderColor: colours.get(model_unit) }}
          >
            <div className="row">
              <strong className="grow">{model_unit || "No unit"}</strong>
              <span className="muted number">
                {fixed(interval.top / units.size, 2)} – {units.length(interval.base)}
              </span>
            </div>
            <p className="small muted">
              {interval.description} {unit && unit !== model_unit && `Logged as ${unit}.`}
            </p>
          </li>
        ))}
      </ol>
    </section>
  );
}
