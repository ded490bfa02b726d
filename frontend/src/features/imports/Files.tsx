import { fileSize, moment } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { useProject } from "../project/context";
import { useJobs, withoutOldPreviews } from "./jobs";
import { JobSummary } from "./JobSummary";

/** The latest imports, each with its report and the files as they were sent. */
export function Files() {
  const { project } = useProject();
  return (
    <Loaded query={useJobs()}>
      {(jobs) => (
        <ul className="list">
          {!jobs.length && <li className="muted">Nothing has been imported yet.</li>}
          {withoutOldPreviews(jobs).map((job) => (
            <li key={job.id} className="stack tight">
              <JobSummary job={job}>
                <span className="small muted number">
                  {job.created_by} · {moment(job.created_at, project.time_zone)}
                </span>
              </JobSummary>
              <div className="originals row wrap small">
                {job.uploads.map(({ id, name, size_bytes }) => (
                  <a key={id} href={`/api/v1/projects/${project.id}/uploads/${id}/file/`} download>
                    {name} ({fileSize(size_bytes)})
                  </a>
                ))}
              </div>
            </li>
          ))}
        </ul>
      )}
    </Loaded>
  );
}
