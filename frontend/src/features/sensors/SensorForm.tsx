import { api } from "../../api/client";
import type { Sensor, SensorKind } from "../../api/types";
import { Field, Form } from "../../ui/Form";
import { localTime, OWN_ZONE } from "../../ui/format";
import { useProject } from "../project/context";
import { select } from "../project/view";
import { KIND_ICONS } from "./kinds";
import { ONE_SENSOR } from "./queries";

export function SensorForm({ sensor, onDone }: { sensor?: Sensor; onDone: () => void }) {
  const { canManage, path, row, change } = useProject();
  async function save(text: (name: string) => string) {
    const body = {
      code: text("code"),
      name: text("name"),
      kind: text("kind") as SensorKind,
      unit: text("unit"),
      scale: Number(text("scale")),
      offset: Number(text("offset")),
      // The field is coarser than the stored time, which must not move by being saved again.
      ...(text("baseline_at") !== localTime(sensor?.baseline_at) && {
        baseline_at: text("baseline_at") ? new Date(text("baseline_at")).toISOString() : null,
      }),
      ...(canManage && { keep_days: text("keep_days") ? Number(text("keep_days")) : null }),
    };
    const call = sensor
      ? api.PATCH(ONE_SENSOR, { ...row(sensor.id), body })
      : api.POST("/api/v1/projects/{project_id}/sensors/", { params: { path }, body });
    select({ kind: "sensor", id: (await change("sensor", call)).id });
    onDone();
  }
  return (
    <Form submit="Save" onSubmit={save}>
      <Field
        name="code"
        label="Code"
        hint="What the logger, or the column of a file, calls it."
        defaultValue={sensor?.code}
        required
      />
      <Field name="name" label="Name" defaultValue={sensor?.name} />
      <div className="columns">
        <Field
          name="kind"
          label="Measures"
          defaultValue={sensor?.kind ?? "other"}
          choices={Object.keys(KIND_ICONS)}
        />
        <Field name="unit" label="Unit" defaultValue={sensor?.unit} />
      </div>
      <h3>Calibration: scale × (sent − baseline) + offset</h3>
      <div className="columns">
        <Field
          name="scale"
          label="Scale"
          type="number"
          step="any"
          defaultValue={sensor?.scale ?? 1}
          required
        />
        <Field name="offset" label="Offset" type="number" step="any" defaultValue={sensor?.offset ?? 0} />
      </div>
      <Field
        name="baseline_at"
        label={`Baseline (${OWN_ZONE})`}
        hint="The first reading from then on counts as zero. Readings stay stored as they were sent."
        type="datetime-local"
        step={1}
        defaultValue={localTime(sensor?.baseline_at)}
      />
      {canManage && (
        <Field
          name="keep_days"
          label="Keep every reading for (days)"
          hint="Empty keeps them for good. Of older ones, only hourly peaks and means are left."
          type="number"
          min={1}
          defaultValue={sensor?.keep_days ?? ""}
        />
      )}
    </Form>
  );
}
