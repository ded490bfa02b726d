import { useState } from "react";
import { api } from "../../api/client";
import { Field, Form } from "../../ui/Form";
import { localTime, OWN_ZONE } from "../../ui/format";
import { useProject } from "../project/context";
import { select } from "../project/view";
import { useSensors } from "../sensors/queries";
import { DETECTORS, type Subject } from "./queries";
import { SensorTicks } from "./SensorTicks";

const CAUSES = ["temperature", "humidity", "water_level", "wind"];

export function NewDetector({ sensor }: Subject) {
  const { canEdit, path, change } = useProject();
  const others = (useSensors().data ?? []).filter(({ id }) => id !== sensor.id);
  const alike = others.filter(({ kind, asset }) => kind === sensor.kind && asset === sensor.asset);
  const causes = CAUSES.flatMap((cause) => others.filter(({ kind }) => kind === cause));
  const thermometers = causes.filter(({ kind }) => kind === "temperature");
  const nearest = thermometers.find(({ asset }) => asset === sensor.asset) ?? thermometers[0];
  const [judged, setJudged] = useState<string[]>([]);
  const [explaining, setExplaining] = useState(nearest ? [nearest.id] : []);

  async function start(text: (name: string) => string) {
    const body = {
      name: text("name"),
      sensors: [sensor.id, ...judged],
      explain_by: causes.flatMap(({ id }) => (explaining.includes(id) ? id : [])),
      baseline_until: new Date(text("baseline_until")).toISOString(),
      step_s: Number(text("step_s")),
    };
    const { score } = await change("detector", api.POST(DETECTORS, { params: { path }, body }));
    select({ kind: "sensor", id: score });
  }

  return (
    <>
      <p>
        It learns how the readings follow the weather, and warns when they stop doing so. That marks a change.
        It does not tell damage from a sensor that has come loose.
      </p>
      {canEdit ? (
        <Form submit="Start" onSubmit={start}>
          <Field name="name" label="Name" defaultValue={`${sensor.code} change`} maxLength={100} required />
          <SensorTicks label="Together with" sensors={alike} ticked={judged} onChange={setJudged} />
          <SensorTicks label="Explained by" sensors={causes} ticked={explaining} onChange={setExplaining} />
          <div className="pair">
            <Field
              name="baseline_until"
              label={`Learn until (${OWN_ZONE})`}
              hint="The structure should have been sound, at best for a year."
              type="datetime-local"
              step={1}
              defaultValue={localTime(sensor.latest_at)}
              required
            />
            <Field
              name="step_s"
              label="Judge the mean of each"
              choices={{ 600: "Ten minutes", 3600: "Hour", 86_400: "Day" }}
              defaultValue="3600"
            />
          </div>
        </Form>
      ) : (
        <p className="muted">An editor can set one up.</p>
      )}
    </>
  );
}
