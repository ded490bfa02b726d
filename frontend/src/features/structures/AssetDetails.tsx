import { MapPin, Pencil } from "lucide-react";
import { api } from "../../api/client";
import type { Asset } from "../../api/types";
import { DeleteButton } from "../../ui/DeleteButton";
import { DialogButton } from "../../ui/Dialog";
import { Facts } from "../../ui/Facts";
import { Field, Form } from "../../ui/Form";
import { fixed, moment, titled } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { useProject } from "../project/context";
import { Details, Downloads } from "../project/Details";
import { PositionForm } from "./PositionForm";
import { useStructures } from "./queries";

const ONE = "/api/v1/projects/{project_id}/assets/{id}/";
const KINDS: Asset["kind"][] = ["bridge", "building", "other"];
const PLACED_BY = {
  map_conversion: "The file's map conversion",
  map_coordinates: "The file's map coordinates",
  site: "The site's latitude and longitude",
  given: "A position given here",
  none: "",
};

export function AssetDetails({ id }: { id: string }) {
  const { project, canEdit, row, change } = useProject();
  const structure = useStructures().find(({ asset }) => asset.id === id);
  if (!structure) return null;
  const { asset, layer } = structure;
  const { version } = asset;
  function save(text: (name: string) => string) {
    const body = { name: text("name"), kind: text("kind") as Asset["kind"] };
    return change("asset", api.PATCH(ONE, { ...row(id), body }));
  }
  return (
    <Details kind={asset.kind === "other" ? "Structure" : titled(asset.kind)} title={asset.name}>
      {version.position_source === "none" && (
        <Notice severity="warning">
          The file does not say where this is, so it stands at a stand-in position.
        </Notice>
      )}
      <Facts
        facts={[
          ["Elements", fixed(version.element_count)],
          ["File", version.file_name],
          ["Version", version.number],
          ["Imported", moment(version.created_at, project.time_zone)],
          ["Placed by", PLACED_BY[version.position_source]],
        ]}
      />
      <Downloads layer={layer} />
      {canEdit && (
        <div className="row wrap">
          <DialogButton icon={Pencil} label="Edit" title={`Edit ${asset.name}`}>
            {(close) => (
              <Form submit="Save" onSubmit={(text) => save(text).then(close)}>
                <Field name="name" label="Name" defaultValue={asset.name} maxLength={255} required />
                <Field name="kind" label="Kind" defaultValue={asset.kind} choices={KINDS} />
              </Form>
            )}
          </DialogButton>
          <DialogButton icon={MapPin} label="Position" title={`Position of ${asset.name}`}>
            {(close) => <PositionForm asset={asset} onDone={close} />}
          </DialogButton>
          <DeleteButton what={asset.name} onDelete={() => change("asset", api.DELETE(ONE, row(id)))} />
        </div>
      )}
    </Details>
  );
}
