import { UserMinus } from "lucide-react";
import { useState } from "react";
import { api } from "../../api/client";
import type { Role } from "../../api/types";
import { IconButton } from "../../ui/Button";
import { Field, Form } from "../../ui/Form";
import { titled } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { useProject, useRows } from "./context";
import { Invitations } from "./Invitations";

const ROLES: Role[] = ["viewer", "field", "editor", "owner"];
const ONE = "/api/v1/projects/{project_id}/members/{id}/";

export function Members() {
  const { canManage, path, row, change } = useProject();
  const members = useRows("membership", (init) => api.GET("/api/v1/projects/{project_id}/members/", init));
  const [fault, setFault] = useState("");
  const [added, setAdded] = useState(0);

  function run(call: Parameters<typeof change>[1]) {
    setFault("");
    change("membership", call).catch((error: Error) => setFault(error.message));
  }
  async function add(text: (name: string) => string) {
    const body = { username: text("username"), role: text("role") as Role };
    await change(
      "membership",
      api.POST("/api/v1/projects/{project_id}/members/", { params: { path }, body }),
    );
    setAdded(added + 1);
  }

  return (
    <>
      <p className="muted">
        Viewers look and download. Field staff also send readings. Editors also import and change data. Owners
        also manage the project and its members.
      </p>
      <Loaded query={members}>
        {(rows) => (
          <ul className="list">
            {rows.map(({ id, username, name, role }) => (
              <li key={id} className="row">
                <span className="grow">
                  {username} <span className="muted">{name}</span>
                </span>
                <select
                  aria-label={`Role of ${username}`}
                  value={role}
                  disabled={!canManage}
                  onChange={(event) =>
                    run(api.PATCH(ONE, { ...row(id), body: { role: event.target.value as Role } }))
                  }
                >
                  {ROLES.map((each) => (
                    <option key={each} value={each}>
                      {titled(each)}
                    </option>
                  ))}
                </select>
                {canManage && (
                  <IconButton
                    icon={UserMinus}
                    label={`Remove ${username}`}
                    onClick={() => run(api.DELETE(ONE, row(id)))}
                  />
                )}
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      {fault && <Notice severity="error">{fault}</Notice>}
      {canManage && (
        <Form key={added} submit="Add member" onSubmit={add}>
          <div className="columns">
            <Field name="username" label="User name" autoCapitalize="none" required />
            <Field name="role" label="Role" choices={ROLES} />
          </div>
        </Form>
      )}
      {canManage && <Invitations roles={ROLES} />}
    </>
  );
}
