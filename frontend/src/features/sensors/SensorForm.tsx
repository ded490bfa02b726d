import { api } from "../../api/client";
import type { Sensor, SensorKind } from "../../api/types";
import { Field, Form } from "../../ui/Form";
import { useProject } from "../project/context";
import { select } from "../project/view";
import { KIND_ICONS } from "./kinds";
import { ONE_SENSOR } from "./queries";

export function SensorForm({ sensor, onDone }: { sensor?: Sensor; onDone: () => void }) {
  const { path, row, change } = useProject();
  async function save(text: (name: string) => string) {
    const body = {
      code: text("code"),
      name: text("name"),
      kind: text("kind") as SensorKind,
      unit: text("unit"),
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
    </Form>
  );
}
