import "./drafts.css";
import { useQuery } from "@tanstack/react-query";
import { answer, api } from "../../api/client";
import { Field, Form, Tick } from "../../ui/Form";
import { titled } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { useProject } from "../project/context";
import { select } from "../project/view";
import { useFieldLogs } from "./queries";

const FIELD = "/api/v1/projects/{project_id}/field/";

export function FieldSetup({ onDone }: { onDone: () => void }) {
  const { project, canManage, path, change } = useProject();
  const params = { path };
  const link = useQuery({
    queryKey: [project.id, "field link"],
    queryFn: () => answer(api.GET(`${FIELD}link/`, { params })),
  });
  const settings = useQuery({
    queryKey: [project.id, "field_settings"],
    queryFn: () => answer(api.GET(`${FIELD}settings/`, { params })),
  });
  const aside = (useFieldLogs() ?? []).filter(({ state }) => state === "aside");

  function save(text: (name: string) => string, lists: NonNullable<typeof settings.data>["pick_lists"]) {
    const wordsOf = (name: string) =>
      text(name)
        .split(",")
        .flatMap((word) => word.trim() || []);
    const body = {
      approves_automatically: Boolean(text("approves_automatically")),
      pick_lists: {
        ...lists,
        ...Object.fromEntries(Object.keys(lists).map((name) => [name, wordsOf(name)])),
      },
    };
    return change("field_settings", api.PATCH(`${FIELD}settings/`, { params, body })).then(onDone);
  }

  return (
    <>
      <Loaded query={link}>
        {({ address, code }) => (
          <div className="row wrap">
            <img className="qr-code" src={code} alt="QR code of the field app's address" />
            <div className="grow stack">
              <p>
                Scan this on the tablet, sign in, take the project offline, and add the app to the home
                screen. It needs the field role or more.
              </p>
              <a href={address}>Open the field app here</a>
              {!address.startsWith("https:") && (
                <Notice severity="warning">
                  On a tablet, working offline and GPS need HTTPS. Ask the administrator for a certificate.
                </Notice>
              )}
            </div>
          </div>
        )}
      </Loaded>
      {aside.length > 0 && (
        <div className="row wrap">
          Set aside:
          {aside.map(({ id, name }) => (
            <button
              key={id}
              type="button"
              className="link"
              onClick={() => [select({ kind: "draft", id }), onDone()]}
            >
              {name}
            </button>
          ))}
        </div>
      )}
      {canManage && (
        <Loaded query={settings}>
          {({ approves_automatically, pick_lists }) => (
            <Form submit="Save" onSubmit={(text) => save(text, pick_lists)}>
              <Tick
                name="approves_automatically"
                label="Approve finished holes automatically, unless they have a conflict or an error"
                isTicked={approves_automatically}
              />
              <h3>Pick lists, divided by commas</h3>
              {Object.entries(pick_lists).map(([name, words]) => (
                <Field key={name} name={name} label={titled(name)} defaultValue={words.join(", ")} />
              ))}
            </Form>
          )}
        </Loaded>
      )}
    </>
  );
}
