import { api } from "../../api/client";
import type { Alarm } from "../../api/types";
import { Facts } from "../../ui/Facts";
import { Field, Form } from "../../ui/Form";
import { counted, measured, moment, titled } from "../../ui/format";
import { useProject } from "../project/context";
import { AlarmMark } from "./AlarmMark";
import { ALARMS } from "./queries";

export function AlarmCard({ alarm, unit }: { alarm: Alarm; unit: string }) {
  const { project, canRecord, row, change } = useProject();
  const at = (time: string | null) => time && moment(time, project.time_zone);
  const acknowledge = (note: string) =>
    change("alarm", api.POST(`${ALARMS}{id}/acknowledge/`, { ...row(alarm.id), body: { note } }));
  return (
    <section className="inset stack" aria-label="Alarm">
      <strong className="row">
        <AlarmMark {...alarm} /> {titled(alarm.severity)}: {alarm.wording}
      </strong>
      <Facts
        facts={[
          ["Raised", at(alarm.raised_at)],
          ["Cleared", at(alarm.cleared_at) ?? "Not yet"],
          ["Worst", alarm.worst_value === null ? "" : measured(alarm.worst_value, unit)],
          ["Tripped", alarm.count > 1 ? counted(alarm.count, "time") : ""],
          [
            "Acknowledged",
            alarm.acknowledged_at && `${at(alarm.acknowledged_at)}, by ${alarm.acknowledged_by}`,
          ],
          ["Note", alarm.note],
        ]}
      />
      {canRecord && !alarm.acknowledged_at && (
        <Form submit="Acknowledge" onSubmit={(text) => acknowledge(text("note"))}>
          <Field name="note" label="Note" placeholder="What was found, or is being done" maxLength={5000} />
        </Form>
      )}
    </section>
  );
}
