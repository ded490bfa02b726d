import { X } from "lucide-react";
import { useState } from "react";
import { api } from "../../api/client";
import type { Role } from "../../api/types";
import { IconButton } from "../../ui/Button";
import { Field, Form } from "../../ui/Form";
import { moment } from "../../ui/format";
import { Secret } from "../../ui/Secret";
import { attempt } from "../../ui/Toasts";
import { useProject, useRows } from "./context";

const INVITATIONS = "/api/v1/projects/{project_id}/invitations/";

export function Invitations({ roles }: { roles: Role[] }) {
  const { project, path, row, change } = useProject();
  const open = useRows("invitation", (init) => api.GET(INVITATIONS, init)).data ?? [];
  const [made, setMade] = useState({ link: "", is_mailed: false });

  async function invite(text: (name: string) => string) {
    const body = { email: text("email"), role: text("invited_as") as Role };
    setMade(await change("invitation", api.POST(INVITATIONS, { params: { path }, body })));
  }

  return (
    <>
      <h3>Invite by a link</h3>
      <ul className="list">
        {open.map(({ id, email, role, expires_at }) => (
          <li key={id} className="row">
            <span className="grow">
              {email || "Anybody with the link"}{" "}
              <span className="muted">
                as {role}, until {moment(expires_at, project.time_zone)}
              </span>
            </span>
            <IconButton
              icon={X}
              label="Withdraw the invitation"
              onClick={() => attempt(change("invitation", api.DELETE(`${INVITATIONS}{id}/`, row(id))))}
            />
          </li>
        ))}
      </ul>
      <Form submit="Invite" onSubmit={invite}>
        <div className="columns">
          <Field name="email" type="email" label="E-mail address (optional)" />
          <Field name="invited_as" label="Invite as" choices={roles} />
        </div>
        {made.link && (
          <p role="status">
            {made.is_mailed ? "It was sent by e-mail." : "No e-mail was sent. Pass the link on."}
          </p>
        )}
        <Secret noun="link" text={made.link} />
      </Form>
    </>
  );
}
