import { Pencil, Plus, X } from "lucide-react";
import { useState } from "react";
import { api } from "../../api/client";
import type { Limit, Sensor } from "../../api/types";
import { DialogButton } from "../../ui/Dialog";
import { Field, Form } from "../../ui/Form";
import { useProject } from "../project/context";
import { AlarmMark } from "./AlarmMark";
import { LIMITS, useLimits } from "./queries";

const ONE = `${LIMITS}{id}/` as const;
const KINDS: Record<Limit["kind"], string> = {
  above: "A reading is above",
  below: "A reading is below",
  change: "It changes by more than",
  silence: "No reading comes",
};

export function Limits({ sensor }: { sensor: Sensor }) {
  const [{ canEdit, row, change }, limits] = [useProject(), useLimits(sensor.id)];
  return (
    <section className="stack tight" aria-label="Limits">
      <div className="row">
        <h3 className="grow">Limits</h3>
        {canEdit && (
          <DialogButton iconOnly icon={Plus} label="Add a limit">
            {(close) => <LimitForm sensor={sensor} onDone={close} />}
          </DialogButton>
        )}
      </div>
      {!limits.length && <p className="muted">It has none, so it raises no alarm.</p>}
      {limits.map((limit) => (
        <div key={limit.id} className="row">
          <AlarmMark severity={limit.severity} />
          <span className="grow">{limit.wording}</span>
          {canEdit && (
            <>
              <DialogButton iconOnly icon={Pencil} label={`Change ${limit.wording}`} title="Change the limit">
                {(close) => <LimitForm sensor={sensor} limit={limit} onDone={close} />}
              </DialogButton>
              <DialogButton iconOnly icon={X} label={`Remove ${limit.wording}`} title="Remove the limit?">
                {() => (
                  <Form
                    danger
                    submit="Remove"
                    onSubmit={() => change("limit", api.DELETE(ONE, row(limit.id)))}
                  >
                    <p>No alarm is then raised for “{limit.wording}”. Its past alarms are kept.</p>
                  </Form>
                )}
              </DialogButton>
            </>
          )}
        </div>
      ))}
    </section>
  );
}

function LimitForm({ sensor, limit, onDone }: { sensor: Sensor; limit?: Limit; onDone(): void }) {
  const { path, row, change } = useProject();
  const [kind, setKind] = useState(limit?.kind ?? "above");
  const [isSilence, unit] = [kind === "silence", sensor.unit && ` (${sensor.unit})`];

  async function save(text: (name: string) => string) {
    const body = {
      sensor: sensor.id,
      kind,
      severity: text("severity") as Limit["severity"],
      threshold: Number(text("threshold")) * (isSilence ? 60 : 1),
      hysteresis: Number(text("hysteresis")),
      duration_s: Number(text("duration_s")),
      window_s: Number(text("window_s")) * 60 || undefined,
    };
    await change(
      "limit",
      limit ? api.PATCH(ONE, { ...row(limit.id), body }) : api.POST(LIMITS, { params: { path }, body }),
    );
    onDone();
  }

  const number = { type: "number", step: "any" };
  const kept =
    limit && (limit.kind === "silence") === isSilence ? limit.threshold / (isSilence ? 60 : 1) : "";
  return (
    <Form submit="Save" onSubmit={save}>
      <div className="columns">
        <Field
          name="kind"
          label="When"
          choices={KINDS}
          defaultValue={kind}
          onChoose={(value) => setKind(value as Limit["kind"])}
        />
        <Field
          name="severity"
          label="Raise"
          choices={["warning", "critical"]}
          defaultValue={limit?.severity}
        />
      </div>
      <div className="columns">
        <Field
          key={String(isSilence)}
          name="threshold"
          label={isSilence ? "For (min)" : `Limit${unit}`}
          defaultValue={kept}
          required
          {...number}
        />
        {kind === "change" && (
          <Field
            name="window_s"
            label="Within (min)"
            defaultValue={(limit?.window_s ?? 3600) / 60}
            required
            {...number}
          />
        )}
      </div>
      {!isSilence && (
        <div className="columns">
          <Field
            name="duration_s"
            label="For at least (s)"
            hint="A shorter spike raises nothing."
            defaultValue={limit?.duration_s ?? 0}
            min={0}
            {...number}
          />
          <Field
            name="hysteresis"
            label={`Hysteresis${unit}`}
            hint="It clears this far back within the limit."
            defaultValue={limit?.hysteresis ?? 0}
            min={0}
            {...number}
          />
        </div>
      )}
    </Form>
  );
}
