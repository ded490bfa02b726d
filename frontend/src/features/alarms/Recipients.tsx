import { useState } from "react";
import { answer, api } from "../../api/client";
import { Button } from "../../ui/Button";
import { Field, Form } from "../../ui/Form";
import { moment } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { useProject, useRows } from "../project/context";
import type { Severity } from "./queries";

const RECIPIENTS = "/api/v1/projects/{project_id}/recipients/";
const TOLD = { warning: "All alarms", critical: "Critical alarms only" };

export function Recipients() {
  const { project, path, row, change } = useProject();
  const query = useRows("recipient", (init) => api.GET(RECIPIENTS, init));
  const [said, setSaid] = useState<{ severity: "info" | "error"; text: string } | null>(null);
  const tell = (action: Promise<unknown>, text = "") =>
    action.then(
      () => setSaid(text ? { severity: "info", text } : null),
      (error: Error) => setSaid({ severity: "error", text: error.message }),
    );

  function add(text: (name: string) => string) {
    const address = text("address").trim();
    const kind = address.includes("://") ? "webhook" : "email";
    return change(
      "recipient",
      api.POST(RECIPIENTS, {
        params: { path },
        body: { kind, address, severity: text("severity") as Severity },
      }),
    );
  }

  return (
    <Loaded query={query}>
      {(rows) => (
        <>
          <p className="muted">
            Each is told when an alarm is raised or cleared, in one message a minute at most.
          </p>
          <ul className="list">
            {rows.map(({ id, kind, address, severity, secret, delivered_at, fault }) => (
              <li key={id} className="row">
                <div className="grow">
                  {address}
                  <div className="small muted">
                    {TOLD[severity]} ·{" "}
                    {delivered_at ? `Told ${moment(delivered_at, project.time_zone)}` : "Never told"}
                  </div>
                  {fault && <div className="small field-error">{fault}</div>}
                  {kind === "webhook" && (
                    <details className="small">
                      <summary>Signing secret</summary>
                      <code className="secret">{secret}</code>
                    </details>
                  )}
                </div>
                <Button
                  onClick={() =>
                    tell(
                      answer(api.POST(`${RECIPIENTS}{id}/trial/`, row(id))),
                      `A trial has gone to ${address}.`,
                    )
                  }
                >
                  Try
                </Button>
                <Button
                  look="danger"
                  onClick={() => tell(change("recipient", api.DELETE(`${RECIPIENTS}{id}/`, row(id))))}
                >
                  Remove
                </Button>
              </li>
            ))}
          </ul>
          {said && <Notice severity={said.severity}>{said.text}</Notice>}
          <Form key={rows.length} submit="Add" onSubmit={add}>
            <div className="columns">
              <Field name="address" label="E-mail or webhook address" maxLength={2000} required />
              <Field name="severity" label="Told of" choices={TOLD} />
            </div>
          </Form>
        </>
      )}
    </Loaded>
  );
}
