import { Layers, MapPin, Pencil, Pickaxe } from "lucide-react";
import { Link } from "wouter";
import { api } from "../../api/client";
import type { Asset } from "../../api/types";
import { Button } from "../../ui/Button";
import { DeleteButton } from "../../ui/DeleteButton";
import { DialogButton } from "../../ui/Dialog";
import { Field, Form } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import { NodeActions } from "../elements/NodeActions";
import { useGroundModel } from "../ground/queries";
import { useRetry } from "../imports/jobs";
import { LevelChoice } from "../levels/LevelChoice";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import { select } from "../project/view";
import { SensorList } from "../sensors/SensorList";
import { AssetDownloads } from "./AssetDownloads";
import { AssetFacts, kindOf } from "./AssetFacts";
import { Contents } from "./Contents";
import { Foundations } from "./Foundations";
import { useStructure } from "./queries";

const ONE = "/api/v1/projects/{project_id}/assets/{id}/";
const KINDS: Asset["kind"][] = ["bridge", "building", "other"];
const DOUBTS: Partial<Record<Asset["version"]["position_trust"], string>> = {
  none: "The file does not say where this is, so it stands at a stand-in position.",
  doubtful: "The file's position is doubtful, and should be checked. The import's report says why.",
};

export function AssetDetails({ id }: { id: string }) {
  const { project, canEdit, row, change } = useProject();
  const structure = useStructure(id);
  const [ground, retry] = [useGroundModel(), useRetry()];
  if (!structure) return null;
  const { asset, layer } = structure;
  const { version } = asset;
  const doubt = DOUBTS[version.position_trust];
  function save(text: (name: string) => string) {
    const body = { name: text("name"), kind: text("kind") as Asset["kind"] };
    return change("asset", api.PATCH(ONE, { ...row(id), body }));
  }
  return (
    <Details kind={kindOf(asset)} title={asset.name}>
      {doubt && <Notice severity="warning">{doubt}</Notice>}
      <NodeActions />
      <AssetFacts asset={asset} />
      <Link href={`/projects/${project.id}/assets/${id}`}>Its page, with all versions</Link>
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
          <Button
            icon={MapPin}
            look={doubt ? "primary" : undefined}
            onClick={() => select({ kind: "position", id })}
          >
            Position
          </Button>
          <DeleteButton what={asset.name} onDelete={() => change("asset", api.DELETE(ONE, row(id)))} />
        </div>
      )}
      <div className="row wrap">
        {ground && version.position_source !== "none" && (
          <DialogButton wide="full" icon={Pickaxe} label="Foundations" title={`What ${asset.name} stands on`}>
            {() => <Foundations asset={id} layerId={layer.id} />}
          </DialogButton>
        )}
        {canEdit && asset.kind === "other" && (
          <DialogButton icon={Layers} label="Use as the ground" title={`Use ${asset.name} as the ground?`}>
            {() => (
              <Form
                submit="Use it"
                onSubmit={() => retry(version.job, { kind: "geology" }).then(() => select(null))}
              >
                <p>
                  Its solids become the strata, in place of a model of the boreholes. Earlier models stay
                  under Versions.
                </p>
              </Form>
            )}
          </DialogButton>
        )}
      </div>
      <LevelChoice assetId={id} />
      <AssetDownloads asset={asset} layer={layer} />
      <SensorList assetId={id} />
      <Contents assetId={id} />
    </Details>
  );
}
