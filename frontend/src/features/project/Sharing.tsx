import { Link2Off } from "lucide-react";
import { useState } from "react";
import { api } from "../../api/client";
import { IconButton } from "../../ui/Button";
import { Field, Form } from "../../ui/Form";
import { moment } from "../../ui/format";
import { Secret } from "../../ui/Secret";
import { attempt } from "../../ui/Toasts";
import { useLayers, useProject, useRows } from "./context";

const LINKS = "/api/v1/projects/{project_id}/tileset-links/";

export function Sharing() {
  return (
    <>
      <h3>In QGIS or ArcGIS</h3>
      <p>
        Add this as an OGC API Features service, with basic authentication: any user name, and one of your API
        tokens as the password. It has your projects, boreholes, strata, structures and sensors.
      </p>
      <code className="secret">{location.origin}/ogc/</code>
      {useProject().canManage && <TilesetLinks />}
    </>
  );
}

function TilesetLinks() {
  const { project, path, row, change } = useProject();
  const links = useRows("tileset_link", (init) => api.GET(LINKS, init)).data ?? [];
  // The dug ground has the soil of every stage in it, which only this viewer can tell apart.
  const layers = useLayers().data?.filter(({ kind }) => kind !== "dug") ?? [];
  const [url, setUrl] = useState("");

  async function publish(layer: string) {
    setUrl((await change("tileset_link", api.POST(LINKS, { params: { path }, body: { layer } }))).url);
  }

  return (
    <>
      <h3>In another 3D viewer</h3>
      <p>
        Anybody who has a link can read that layer as 3D Tiles, in its latest version, until you revoke it.
      </p>
      <ul className="list">
        {links.map(({ id, name, created_at }) => (
          <li key={id} className="row">
            <span className="grow">{name}</span>
            <time className="small muted number">{moment(created_at, project.time_zone)}</time>
            <IconButton
              icon={Link2Off}
              label={`Revoke the link to ${name}`}
              onClick={() => attempt(change("tileset_link", api.DELETE(`${LINKS}{id}/`, row(id))))}
            />
          </li>
        ))}
      </ul>
      {layers.length > 0 && (
        <Form submit="Publish" onSubmit={(text) => publish(text("layer"))}>
          <Field
            name="layer"
            label="Layer"
            choices={Object.fromEntries(layers.map(({ id, name }) => [id, name]))}
          />
          <Secret noun="link" text={url} />
        </Form>
      )}
    </>
  );
}
