import type { Score } from "../../api/types";
import { fixed } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Problems } from "../../ui/Problems";
import { Tabs } from "../../ui/Tabs";
import { useProject } from "../project/context";
import { percent } from "./methods";
import { useTrust } from "./queries";

const MOST_ROWS = 500;

export function TrustReport() {
  return (
    <Loaded query={useTrust()}>
      {({ validation: { units, holes }, problems }) => (
        <>
          <p className="muted">
            Each fifth of the holes was predicted from the others, which alone chose the method for it. Beside
            each figure is that of the simplest guess: the nearest hole that goes so deep.
          </p>
          <Tabs
            pages={[
              ["By unit", <Scores key="units" of="Unit" scores={units} />],
              [
                "By hole, worst first",
                <Scores
                  key="holes"
                  of="Hole"
                  scores={holes.toSorted((a, b) => Number(a.accuracy) - Number(b.accuracy))}
                />,
              ],
              [`Remarks (${fixed(problems.length)})`, <Problems key="remarks" problems={problems} />],
            ]}
          />
        </>
      )}
    </Loaded>
  );
}

function Scores({ of, scores }: { of: string; scores: Score[] }) {
  const { units } = useProject();
  if (!scores.length) return <p className="muted">There are too few holes to tell. Add another.</p>;
  return (
    <div className="scrolling tall">
      <table className="table">
        <thead>
          <tr>
            <th>{of}</th>
            {["Logged", "Right", "Nearest hole", "Contact error", "Nearest hole"].map((title, index) => (
              <th key={index} className="number">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {scores.slice(0, MOST_ROWS).map((each) => (
            <tr key={each.name}>
              <th>{each.name}</th>
              <td className="number">{units.length(each.length_m)}</td>
              <td className="number">{percent(each.accuracy)}</td>
              <td className="number muted">{percent(each.baseline_accuracy)}</td>
              <td className="number">{units.length(each.contact_rmse_m)}</td>
              <td className="number muted">{units.length(each.baseline_contact_rmse_m)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
