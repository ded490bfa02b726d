import { useState } from "react";
import { api } from "../../api/client";
import { DialogButton } from "../../ui/Dialog";
import { Field, Form } from "../../ui/Form";
import { moment } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { useProject, useRows } from "../project/context";

const DEVICES = "/api/v1/projects/{project_id}/devices/";

export function Devices() {
  const { project, path, row, change } = useProject();
  const [key, setKey] = useState("");
  const add = async (name: string) =>
    setKey((await change("device", api.POST(DEVICES, { params: { path }, body: { name } }))).key);
  const revoke = (id: string) =>
    change("device", api.DELETE(`${DEVICES}{id}/`, row(id))).then(() => setKey(""));
  return (
    <>
      <p className="muted">
        A logger's key can post readings to this address, and do nothing else:
        <code className="secret">{`${location.origin}/api/v1/projects/${project.id}/readings/`}</code>
      </p>
      <Loaded query={useRows("device", (init) => api.GET(DEVICES, init))}>
        {(rows) => (
          <ul className="list">
            {rows.map(({ id, name, last_sent_at }) => (
              <li key={id} className="row">
                <div className="grow">
                  {name}
                  <div className="small muted">
                    {last_sent_at ? `Sent ${moment(last_sent_at, project.time_zone)}` : "Has sent nothing"}
                  </div>
                </div>
                <DialogButton look="danger" label="Revoke" title={`Revoke the key of ${name}?`}>
                  {() => (
                    <Form danger submit="Revoke" onSubmit={() => revoke(id)}>
                      <p>Its readings are refused from now on. Those that it has sent are kept.</p>
                    </Form>
                  )}
                </DialogButton>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      {key && (
        <Notice severity="info">
          Copy the key now. It is not shown again.
          <code className="secret">{key}</code>
        </Notice>
      )}
      <Form key={key} submit="Make a key" onSubmit={(text) => add(text("name"))}>
        <Field
          name="name"
          label="Name of the logger"
          placeholder="Cabinet on pier 2"
          maxLength={100}
          required
        />
      </Form>
    </>
  );
}
