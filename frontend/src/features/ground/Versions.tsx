import { Download } from "lucide-react";
import { api } from "../../api/client";
import type { GroundVersion } from "../../api/types";
import { Button } from "../../ui/Button";
import { counted, moment } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { attempt } from "../../ui/Toasts";
import { useProject, useRows } from "../project/context";
import { methodName, percent } from "./methods";
import { useGroundModel } from "./queries";

const VERSIONS = "/api/v1/projects/{project_id}/ground-versions/";

export function Versions() {
  const versions = useRows("ground_version", (init) => api.GET(VERSIONS, init));
  return (
    <Loaded query={versions}>
      {(all) => (
        <>
          <p className="muted">A version that is published again stands until the boreholes next change.</p>
          {all.map((version) => (
            <Version key={version.id} version={version} />
          ))}
        </>
      )}
    </Loaded>
  );
}

function Version({ version }: { version: GroundVersion }) {
  const { project, units, canEdit, row, change } = useProject();
  const { id, number, repeats, volumes } = version;
  const isCurrent = useGroundModel()?.number === number;
  const changed = volumes.filter(({ change_m3 }) => change_m3 === null || Math.abs(change_m3) >= 0.5);
  const facts = [
    moment(version.created_at, project.time_zone),
    version.actor_name,
    counted(version.borehole_count, "borehole"),
    methodName(version.method),
    version.accuracy !== null && `${percent(version.accuracy)} right`,
  ];
  return (
    <article className="stack tight" aria-label={`Version ${number}`}>
      <header className="row">
        <strong className="grow">
          Version {number}
          {repeats && `, a copy of ${repeats}`}
        </strong>
        {isCurrent && <span className="badge">Published</span>}
        {canEdit && !isCurrent && (
          <Button onClick={() => attempt(change("job", api.POST(`${VERSIONS}{id}/publish/`, row(id))))}>
            Publish again
          </Button>
        )}
        <a className="button" href={`/api/v1/projects/${project.id}/ground-versions/${id}/file/`} download>
          <Download aria-hidden /> File
        </a>
      </header>
      <p className="small muted">{facts.filter(Boolean).join(" · ")}</p>
      {changed.length === 0 && <p className="small muted">No volume has changed.</p>}
      <table className="table">
        <tbody>
          {changed.map(({ unit, volume_m3, change_m3 }) => (
            <tr key={unit}>
              <th>{unit}</th>
              <td className="number">{units.volume(volume_m3)}</td>
              {change_m3 !== null && (
                <td className="number muted">
                  {change_m3 > 0 && "+"}
                  {units.volume(change_m3)}
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </article>
  );
}
