import { useQuery } from "@tanstack/react-query";
import { create } from "zustand";
import { answer, api } from "../../api/client";
import type { ImportOptions, Job } from "../../api/types";
import { useProject } from "../project/context";

const POLL_MS = 700;

export function isActive(job: Job): boolean {
  return job.state === "queued" || job.state === "running";
}

/** The latest jobs. Progress is not an event, so they are polled while any is active. */
export function useJobs() {
  const { project, path } = useProject();
  return useQuery({
    queryKey: [project.id, "job"],
    queryFn: async () =>
      (await answer(api.GET("/api/v1/projects/{project_id}/jobs/", { params: { path } }))).results,
    refetchInterval: ({ state }) => state.data?.some(isActive) && POLL_MS,
  });
}

/** One job with its report, followed until it has ended. */
export function useJob(id: string) {
  const { project, row } = useProject();
  return useQuery({
    queryKey: [project.id, "report", id],
    queryFn: () => answer(api.GET("/api/v1/projects/{project_id}/jobs/{id}/", row(id))),
    refetchInterval: ({ state }) => state.data && isActive(state.data) && POLL_MS / 2,
  });
}

/** Leaves out each preview of files that have been read again since. The newest job is first. */
export function withoutOldPreviews(jobs: Job[]): Job[] {
  // A model's levels and exports are made from its file too, and replace nothing.
  const replaces = (later: Job, job: Job) =>
    later.uploads[0]?.id === job.uploads[0]?.id && (job.kind !== "ifc" || later.kind === "ifc");
  return jobs.filter(
    (job, index) => !job.options.review || !jobs.slice(0, index).some((later) => replaces(later, job)),
  );
}

/** The jobs that have been taken off the tray. */
export const useDismissed = create<ReadonlySet<string>>(() => new Set());

export function dismiss(id: string): void {
  useDismissed.setState((ids) => new Set([...ids, id]), true);
}

/** Returns a function that runs a job again with other options. */
export function useRetry() {
  const { row, change } = useProject();
  return async (id: string, body: ImportOptions) => {
    const call = api.POST("/api/v1/projects/{project_id}/jobs/{id}/retry/", { ...row(id), body });
    const job = await change("job", call);
    dismiss(id);
    return job;
  };
}
