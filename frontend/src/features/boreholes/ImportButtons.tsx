import { useQuery } from "@tanstack/react-query";
import { Undo2 } from "lucide-react";
import { create } from "zustand";
import { answer, api } from "../../api/client";
import type { Job } from "../../api/types";
import { Button } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { Form } from "../../ui/Form";
import { useProject } from "../project/context";

const ONE = "/api/v1/projects/{project_id}/borehole-imports/{id}/";

/** The job whose preview is open. */
export const useReviewed = create<Job | null>(() => null);

export function useImport(id: string | undefined) {
  const { project, row } = useProject();
  return useQuery({
    queryKey: [project.id, "job", "import", id],
    queryFn: () => answer(api.GET(ONE, row(id ?? ""))),
    enabled: Boolean(id),
  });
}

/** What can be done about a job that has read boreholes. */
export function ImportButtons({ job }: { job: Job }) {
  if (!job.made.boreholes) return null;
  if (!job.options.review) return <Undo id={job.made.boreholes} title={job.title} />;
  return (
    <Button look="primary" onClick={() => useReviewed.setState(job, true)}>
      Review
    </Button>
  );
}

function Undo({ id, title }: { id: string; title: string }) {
  const { row, change } = useProject();
  const { data: entry } = useImport(id);
  if (entry?.undone_at) return <span className="badge">Undone</span>;
  return (
    <DialogButton icon={Undo2} label="Undo" title={`Undo the import of ${title}`}>
      {(close) => (
        <Form
          danger
          submit="Undo the import"
          onSubmit={() => change("job", api.POST(`${ONE}undo/`, row(id))).then(close)}
        >
          <p>The holes that it added are removed, and those that it changed go back to how they were.</p>
        </Form>
      )}
    </DialogButton>
  );
}
