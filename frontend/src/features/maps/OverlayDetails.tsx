import { Download, Pencil } from "lucide-react";
import { api } from "../../api/client";
import type { Overlay } from "../../api/types";
import { DeleteButton } from "../../ui/DeleteButton";
import { DialogButton } from "../../ui/Dialog";
import { Facts } from "../../ui/Facts";
import { Field, Form } from "../../ui/Form";
import { fixed, MISSING } from "../../ui/format";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import { nameOf, OVERLAYS, useFeatures, useOverlays } from "./queries";

const ONE = `${OVERLAYS}{id}/` as const;

export function OverlayDetails({ id, feature }: { id: string; feature?: string }) {
  const overlay = useOverlays().find((each) => each.id === id);
  if (!overlay) return null;
  return feature ? <OneFeature overlay={overlay} number={Number(feature)} /> : <Whole overlay={overlay} />;
}

function OneFeature({ overlay, number }: { overlay: Overlay; number: number }) {
  const feature = useFeatures(overlay).data?.[number];
  if (!feature) return null;
  const facts = Object.entries(feature.properties);
  return (
    <Details kind={overlay.name} title={nameOf(feature) || `Feature ${fixed(number + 1)}`}>
      <Facts facts={facts.map(([name, value]) => [name, String(value ?? MISSING)])} />
      {!facts.length && <p className="muted">It has no attributes.</p>}
    </Details>
  );
}

function Whole({ overlay: { id, name, colour, feature_count, features_url } }: { overlay: Overlay }) {
  const { canEdit, row, change } = useProject();
  const save = (text: (name: string) => string) =>
    change("overlay", api.PATCH(ONE, { ...row(id), body: { name: text("name"), colour: text("colour") } }));
  return (
    <Details kind="Overlay" title={name}>
      <Facts facts={[["Features", fixed(feature_count)]]} />
      <div className="row wrap">
        <a className="button" href={features_url} download={`${name}.geojson`}>
          <Download aria-hidden /> GeoJSON
        </a>
        {canEdit && (
          <DialogButton icon={Pencil} label="Edit" title={`Edit ${name}`}>
            {(close) => (
              <Form submit="Save" onSubmit={(text) => save(text).then(close)}>
                <Field name="name" label="Name" defaultValue={name} maxLength={255} required />
                <Field name="colour" label="Colour" type="color" defaultValue={colour} />
              </Form>
            )}
          </DialogButton>
        )}
        {canEdit && <DeleteButton what={name} onDelete={() => change("overlay", api.DELETE(ONE, row(id)))} />}
      </div>
    </Details>
  );
}
