import { useQuery } from "@tanstack/react-query";
import { allPages, api } from "../../api/client";
import { MISSING, moment, titled } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { useProject } from "../project/context";

const LISTS = ["intervals", "survey", "water", "samples", "measurements", "extras"];

function described({ field, ...values }: { field: string; old: unknown; new: unknown }): string {
  const [was, now] = [values.old, values.new].map((value) =>
    value === "" ? MISSING : String(value ?? MISSING),
  );
  if (!LISTS.includes(field)) return `${titled(field)}: ${was} → ${now}`;
  return `${titled(field)}: ${was === now ? "changed" : `${was} → ${now} rows`}`;
}

export function HoleHistory({ id }: { id: string }) {
  const { project, path } = useProject();
  const history = useQuery({
    queryKey: [project.id, "borehole", id, "history"],
    queryFn: () =>
      allPages((query) =>
        api.GET("/api/v1/projects/{project_id}/boreholes/{id}/history/", {
          params: { path: { ...path, id }, query },
        }),
      ),
  });
  return (
    <Loaded query={history}>
      {(revisions) => (
        <ol className="list">
          {!revisions.length && <li className="muted">No change is on record.</li>}
          {revisions.map(({ at, actor, cause, changes }, index) => (
            <li key={index}>
              <div className="row">
                <strong className="grow">{cause}</strong>
                <span>{actor}</span>
                <time className="small muted number">{moment(at, project.time_zone)}</time>
              </div>
              {changes.map((change) => (
                <div key={change.field} className="muted">
                  {described(change)}
                </div>
              ))}
            </li>
          ))}
        </ol>
      )}
    </Loaded>
  );
}
