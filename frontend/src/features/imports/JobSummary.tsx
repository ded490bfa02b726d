import { Ban, CircleAlert, CircleCheck, CircleHelp, Clock, LoaderCircle, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "../../api/client";
import type { Job } from "../../api/types";
import { Button } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { counted, withoutFlags } from "../../ui/format";
import { attempt } from "../../ui/Toasts";
import { ImportButtons } from "../boreholes/ImportButtons";
import { useProject } from "../project/context";
import { ReplayButton } from "../sensors/ReplayButton";
import { PlaceButton } from "../structures/PlaceButton";
import { Answer, QUESTIONS } from "./Answer";
import { isActive, useRetry } from "./jobs";
import { Report } from "./Report";

// Running these again could end differently.
const WORTH_REPEATING = [
  "",
  "interrupted",
  "crashed",
  "limit_exceeded",
  "internal_error",
  "unwritable_output",
];

export function faultCount({ problem_counts: counts }: Job): number {
  return (counts.error ?? 0) + (counts.warning ?? 0);
}

function StateIcon({ job }: { job: Job }) {
  switch (job.state) {
    case "queued":
      return <Clock className="muted" aria-label="Waiting" />;
    case "running":
      return <LoaderCircle className="spin muted" aria-label="Running" />;
    case "cancelled":
      return <Ban className="muted" aria-label="Cancelled" />;
    case "failed":
      if (job.error_code in QUESTIONS) return <CircleHelp className="warning" aria-label="Needs an answer" />;
      return <CircleAlert className="error" aria-label="Failed" />;
    case "succeeded":
      if (job.kind === "boreholes" && job.options.review)
        return <CircleHelp className="warning" aria-label="To review" />;
      if (faultCount(job)) return <TriangleAlert className="warning" aria-label="Done, with remarks" />;
      return <CircleCheck className="good" aria-label="Done" />;
  }
}

/** A job's state, and what can be done about it. `children` go at the end of its title. */
export function JobSummary({ job, children }: { job: Job; children?: ReactNode }) {
  const { canEdit, row, change } = useProject();
  const retry = useRetry();
  const cancel = () =>
    change("job", api.POST("/api/v1/projects/{project_id}/jobs/{id}/cancel/", row(job.id)));
  const hasEndedBadly = job.state === "failed" || job.state === "cancelled";
  const isWorkbook = job.uploads.length === 1 && /\.(xlsx?|ods)$/i.test(job.title);
  const remarks = faultCount(job) + (job.problem_counts.info ?? 0);
  return (
    <article className="job stack tight" aria-label={job.title}>
      <header className="row">
        <StateIcon job={job} />
        <strong className="grow clipped" title={job.title}>
          {job.title}
        </strong>
        {children}
      </header>
      {isActive(job) ? (
        <div className="row">
          <div className="grow">
            <progress value={job.progress} aria-label="Progress" />
            <div className="small muted">
              {job.step || (job.state === "queued" ? "Waiting its turn" : "Starting")}
            </div>
          </div>
          {canEdit && <Button onClick={() => attempt(cancel())}>Cancel</Button>}
        </div>
      ) : (
        <p>{withoutFlags(job.message)}</p>
      )}
      <footer className="row wrap">
        {remarks > 0 && (
          <DialogButton wide label={`Report: ${counted(remarks, "remark")}`} title={job.title}>
            {() => <Report jobId={job.id} />}
          </DialogButton>
        )}
        {canEdit && job.error_code in QUESTIONS && (
          <DialogButton look="primary" label="Answer" title={job.title}>
            {(close) => <Answer job={job} onDone={close} />}
          </DialogButton>
        )}
        {canEdit && hasEndedBadly && WORTH_REPEATING.includes(job.error_code) && (
          <Button onClick={() => attempt(retry(job.id, {}))}>Run again</Button>
        )}
        {job.made.download && (
          <a className="button primary" href={job.made.download} download>
            Download
          </a>
        )}
        {canEdit && job.kind === "readings" && job.error_code === "missing_clock" && (
          <Button onClick={() => attempt(retry(job.id, { kind: "boreholes", review: true }))}>
            It holds boreholes
          </Button>
        )}
        {canEdit && job.kind === "boreholes" && job.state === "failed" && isWorkbook && (
          <Button onClick={() => attempt(retry(job.id, { kind: "readings" }))}>It holds readings</Button>
        )}
        {canEdit && <ImportButtons job={job} />}
        <PlaceButton jobId={job.id} />
        <ReplayButton span={job.made} />
      </footer>
    </article>
  );
}
