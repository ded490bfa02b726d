import "./imports.css";
import { CircleAlert, Upload, X } from "lucide-react";
import { useEffect, useState } from "react";
import type { Job } from "../../api/types";
import { Button, IconButton } from "../../ui/Button";
import { useProject } from "../project/context";
import { dismiss, isActive, useDismissed, useJobs, withoutOldPreviews } from "./jobs";
import { faultCount, JobSummary } from "./JobSummary";
import { drop, useTransfers, type Transfer } from "./transfers";

const LINGER_MS = 8000;

/** Uploads and jobs that are under way, or have ended since the project was opened. */
export function Tray() {
  const { project } = useProject();
  const { data: jobs } = useJobs();
  const transfers = useTransfers().filter((each) => each.projectId === project.id);
  const dismissed = useDismissed();
  const [old, setOld] = useState<Job[] | null>(null);
  if (jobs && !old) setOld(jobs.filter((job) => !isActive(job)));
  const news = withoutOldPreviews(jobs ?? []).filter(
    (job) => !dismissed.has(job.id) && !old?.some(({ id }) => id === job.id),
  );
  const ended = news.filter((job) => !isActive(job));
  return (
    <section className="tray" aria-label="Imports" aria-live="polite">
      {ended.length > 1 && (
        <Button onClick={() => ended.forEach(({ id }) => dismiss(id))}>Clear those that have ended</Button>
      )}
      {transfers.map((transfer, index) => (
        <TransferCard key={index} transfer={transfer} />
      ))}
      {news.map((job) => (
        <JobCard key={job.id} job={job} />
      ))}
    </section>
  );
}

function JobCard({ job }: { job: Job }) {
  const needsNoLook =
    job.state === "succeeded" &&
    !faultCount(job) &&
    !job.made.sensors &&
    !job.made.download &&
    !job.made.boreholes &&
    !job.problem_counts.info;
  useEffect(() => {
    if (!needsNoLook) return;
    const timer = setTimeout(() => dismiss(job.id), LINGER_MS);
    return () => clearTimeout(timer);
  }, [needsNoLook, job.id]);
  return (
    <div className="floating">
      <JobSummary job={job}>
        {!isActive(job) && <IconButton icon={X} label="Dismiss" onClick={() => dismiss(job.id)} />}
      </JobSummary>
    </div>
  );
}

function TransferCard({ transfer }: { transfer: Transfer }) {
  const { title, share, error } = transfer;
  return (
    <div className="floating">
      <article className="job stack tight" aria-label={title}>
        <header className="row">
          {error ? (
            <CircleAlert className="error" aria-label="Refused" />
          ) : (
            <Upload className="muted" aria-hidden />
          )}
          <strong className="grow clipped">{title}</strong>
          <IconButton
            icon={X}
            label={error ? "Dismiss" : "Cancel the upload"}
            onClick={() => drop(transfer)}
          />
        </header>
        {error ? <p role="alert">{error}</p> : <progress value={share} aria-label="Uploading" />}
      </article>
    </div>
  );
}
