import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { answer, api } from "../../api/client";
import type { Device } from "../../api/types";
import { DialogButton } from "../../ui/Dialog";
import { Facts } from "../../ui/Facts";
import { Field, Form, Tick } from "../../ui/Form";
import { counted, moment } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { Problems } from "../../ui/Problems";
import { Secret } from "../../ui/Secret";
import { useProject, useRows } from "../project/context";

const DEVICES = "/api/v1/projects/{project_id}/devices/";
const FILES_SHOWN = 20;

export function Devices() {
  const { project, path, row, change } = useProject();
  const [key, setKey] = useState("");
  const add = async (name: string) =>
    setKey((await change("device", api.POST(DEVICES, { params: { path }, body: { name } }))).key);
  const revoke = (id: string) =>
    change("device", api.DELETE(`${DEVICES}{id}/`, row(id))).then(() => setKey(""));
  const address = `projects/${project.id}/readings/`;
  return (
    <>
      <p className="muted">A logger's key can send readings to this project, and do nothing else.</p>
      <Facts
        facts={[
          ["HTTP", <code key="">{`${location.origin}/api/v1/${address}`}</code>],
          ["Websocket", <code key="">{`${location.origin.replace(/^http/, "ws")}/ws/${address}`}</code>],
          ["MQTT", "To the broker that the administrator has set, with the key in each message"],
          ["Files, by FTP", "Turn on the logger's folder in its settings"],
        ]}
      />
      <Loaded query={useRows("device", (init) => api.GET(DEVICES, init))}>
        {(rows) => (
          <ul className="list">
            {rows.map((device) => (
              <li key={device.id} className="row wrap">
                <div className="grow">
                  {device.name}
                  <div className="small muted">
                    {device.last_sent_at
                      ? `Sent ${moment(device.last_sent_at, project.time_zone)}`
                      : "Has sent nothing"}
                  </div>
                  {device.fault && <Notice severity="warning">{device.fault}</Notice>}
                </div>
                {device.has_folder && (
                  <DialogButton wide label="Files" title={`Files of ${device.name}`}>
                    {() => <Files device={device} />}
                  </DialogButton>
                )}
                <DialogButton label="Settings" title={`Settings of ${device.name}`}>
                  {(close) => <Settings device={device} onDone={close} />}
                </DialogButton>
                <DialogButton look="danger" label="Revoke" title={`Revoke the key of ${device.name}?`}>
                  {() => (
                    <Form danger submit="Revoke" onSubmit={() => revoke(device.id)}>
                      <p>Its readings are refused from now on. Those that it has sent are kept.</p>
                    </Form>
                  )}
                </DialogButton>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      <Secret noun="key" text={key} />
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

function Settings({ device, onDone }: { device: Device; onDone: () => void }) {
  const { project, row, change } = useProject();
  function save(text: (name: string) => string) {
    const body = {
      name: text("name"),
      time_zone: text("time_zone"),
      day_first: text("day_first") ? text("day_first") === "true" : null,
      has_folder: Boolean(text("has_folder")),
      prefix: text("prefix"),
    };
    return change("device", api.PATCH(`${DEVICES}{id}/`, { ...row(device.id), body })).then(onDone);
  }
  return (
    <Form submit="Save" onSubmit={save}>
      <Field name="name" label="Name" defaultValue={device.name} maxLength={100} required />
      <Field
        name="time_zone"
        label="Its clock's zone or offset"
        hint="Many loggers keep one offset all year, such as +01:00."
        placeholder={project.time_zone}
        defaultValue={device.time_zone}
      />
      <Tick name="has_folder" label="Watch a folder for its files" isTicked={device.has_folder} />
      <Field
        name="day_first"
        label="In its files, 03/04/2026 means"
        choices={{ "": "Tell from the file", true: "3 April", false: "4 March" }}
        defaultValue={String(device.day_first ?? "")}
      />
      <Field
        name="prefix"
        label="Prefix of its sensors' codes"
        hint="For when several loggers' files have the same headings."
        defaultValue={device.prefix}
        maxLength={50}
      />
    </Form>
  );
}

function Files({ device }: { device: Device }) {
  const { project, row } = useProject();
  const params = { ...row(device.id).params, query: { limit: FILES_SHOWN } };
  const query = useQuery({
    queryKey: [project.id, "device", device.id, "files"],
    queryFn: () => answer(api.GET(`${DEVICES}{id}/files/`, { params })),
    refetchInterval: 3000,
  });
  return (
    <>
      <p className="muted">
        Have the logger write to this folder in the server's inbox:
        <code className="secret">{device.folder}</code>
      </p>
      <Loaded query={query}>
        {({ results }) => (
          <ul className="list">
            {!results.length && <li>No file has come yet.</li>}
            {results.map(({ name, stored = 0, problems }) => (
              <li key={name} className="stack tight">
                <div className="row">
                  <span className="grow">{name}</span>
                  <span className="muted number">{counted(stored, "reading")}</span>
                </div>
                <Problems problems={problems} />
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </>
  );
}
