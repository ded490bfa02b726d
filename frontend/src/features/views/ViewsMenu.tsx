import { Bookmark, BookmarkPlus, Camera, Link2, Trash2 } from "lucide-react";
import { useState } from "react";
import { api } from "../../api/client";
import { Button } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { Field, Form } from "../../ui/Form";
import { Menu } from "../../ui/Menu";
import { attempt } from "../../ui/Toasts";
import { useSession } from "../account/session";
import { useProject, useRows } from "../project/context";
import { describeView } from "./address";
import { openView } from "./useAddress";
import { useScreenshot } from "./useScreenshot";

const VIEWS = "/api/v1/projects/{project_id}/views/";

export function ViewsMenu() {
  const [{ canEdit, path, row, change }, { user }, shoot] = [useProject(), useSession(), useScreenshot()];
  const { data: views = [] } = useRows("view", (init) => api.GET(VIEWS, init));
  const save = (name: string) =>
    change("view", api.POST(VIEWS, { params: { path }, body: { name, state: describeView() } }));
  return (
    <Menu isNamed label="Views" icon={Bookmark}>
      {views.length > 0 && (
        <ul className="saved-views" aria-label="Saved views">
          {views.map(({ id, name, state, created_by }) => (
            <li key={id} className="row">
              <Button
                className="grow"
                look="quiet"
                icon={Bookmark}
                title={name}
                onClick={() => openView(state)}
              >
                {name}
              </Button>
              {(canEdit || created_by === user?.username) && (
                <DeleteView
                  name={name}
                  onDelete={() => change("view", api.DELETE(`${VIEWS}{id}/`, row(id)))}
                />
              )}
            </li>
          ))}
        </ul>
      )}
      <DialogButton look="quiet" icon={BookmarkPlus} label="Save this view">
        {(close) => (
          <Form submit="Save" onSubmit={(text) => save(text("name")).then(close)}>
            <Field
              name="name"
              label="Name"
              hint="Every member of the project will find it here."
              maxLength={200}
              required
            />
          </Form>
        )}
      </DialogButton>
      <DialogButton look="quiet" icon={Link2} label="Link to this view">
        {() => <Sharing />}
      </DialogButton>
      <Button look="quiet" icon={Camera} onClick={() => attempt(shoot())}>
        Screenshot
      </Button>
    </Menu>
  );
}

function DeleteView({ name, onDelete }: { name: string; onDelete(): Promise<unknown> }) {
  return (
    <DialogButton iconOnly icon={Trash2} label={`Delete ${name}`}>
      {() => (
        <Form submit="Delete" danger onSubmit={onDelete}>
          <p>This view goes for every member, and for good.</p>
        </Form>
      )}
    </DialogButton>
  );
}

function Sharing() {
  const [address] = useState(() => `${location.origin}${location.pathname}#${describeView()}`);
  const [isCopied, setCopied] = useState(false);
  return (
    <>
      <p className="muted">It shows any member of the project what you see now.</p>
      <div className="row">
        <input
          className="grow"
          aria-label="Link"
          readOnly
          value={address}
          onFocus={({ target }) => target.select()}
        />
        {/* Only a page that came by HTTPS has a clipboard. */}
        {isSecureContext && (
          <Button
            look="primary"
            onClick={() => attempt(navigator.clipboard.writeText(address).then(() => setCopied(true)))}
          >
            {isCopied ? "Copied" : "Copy"}
          </Button>
        )}
      </div>
    </>
  );
}
