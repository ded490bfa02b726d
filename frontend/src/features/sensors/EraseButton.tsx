import { Trash2 } from "lucide-react";
import { api } from "../../api/client";
import type { Sensor } from "../../api/types";
import { DialogButton } from "../../ui/Dialog";
import { Form } from "../../ui/Form";
import { moment } from "../../ui/format";
import { useProject } from "../project/context";
import { titleOf } from "./queries";
import { isoTime } from "./useSeries";

interface Props {
  sensor: Sensor;
  from: number;
  to: number;
  onDone: () => void;
}

export function EraseButton({ sensor, from, to, onDone }: Props) {
  const { project, canEdit, path, change } = useProject();
  if (!canEdit) return null;
  const params = { path: { ...path, id: sensor.id }, query: { start: isoTime(from), end: isoTime(to) } };
  const erase = () =>
    change("sensor", api.DELETE("/api/v1/projects/{project_id}/sensors/{id}/readings/", { params }));
  return (
    <DialogButton iconOnly icon={Trash2} label="Delete these readings">
      {() => (
        <Form submit="Delete for good" danger onSubmit={() => erase().then(onDone)}>
          <p>
            Every reading of {titleOf(sensor)} from {moment(from, project.time_zone)} to{" "}
            {moment(to, project.time_zone)} is deleted. Only those from a file can be had back, by importing
            it again.
          </p>
        </Form>
      )}
    </DialogButton>
  );
}
