import { Play } from "lucide-react";
import { api } from "../../api/client";
import type { Job } from "../../api/types";
import { DialogButton } from "../../ui/Dialog";
import { Field, Form } from "../../ui/Form";
import { counted, moment } from "../../ui/format";
import { useProject } from "../project/context";
import { select, useSelected } from "../project/view";

const SPEEDS = {
  1: "As measured",
  10: "10 times as fast",
  60: "A minute a second",
  3600: "An hour a second",
};

/** Offers to replay a span of some sensors, if there is one and the user may. */
export function ReplayButton({ span: { sensors, start, end } }: { span: Job["made"] }) {
  const { project, canRecord, path, change } = useProject();
  const selected = useSelected("sensor")?.id ?? "";
  const first = sensors?.[0];
  if (!canRecord || !sensors || !first || !start || !end) return null;
  const play = async (speed: number) => {
    const body = { sensors, start, end, speed };
    await change("replay", api.POST("/api/v1/projects/{project_id}/replays/", { params: { path }, body }));
    if (!sensors.includes(selected)) select({ kind: "sensor", id: first });
  };
  return (
    <DialogButton icon={Play} label="Replay">
      {(close) => (
        <Form submit="Start" onSubmit={(text) => play(Number(text("speed"))).then(close)}>
          <p>
            Plays the stored readings of {counted(sensors.length, "sensor")} from{" "}
            {moment(start, project.time_zone)} on. Every member can watch. Nothing is stored again.
          </p>
          <Field name="speed" label="Pace" choices={SPEEDS} />
        </Form>
      )}
    </DialogButton>
  );
}
