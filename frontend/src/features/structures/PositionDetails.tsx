import { useQuery } from "@tanstack/react-query";
import { useEffect, useEffectEvent, useState } from "react";
import { answer, api } from "../../api/client";
import type { ImportOptions, Stance } from "../../api/types";
import { Button } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { Form } from "../../ui/Form";
import { Loaded } from "../../ui/Loaded";
import { attempt } from "../../ui/Toasts";
import { dismiss, useRetry } from "../imports/jobs";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import { cornersOf, select, setShown, zoomTo } from "../project/view";
import { CrsField } from "../projects/CrsField";
import { changeDraft, completeDraft, settledDraft, startDraft } from "./moving";
import { PositionFields } from "./PositionFields";
import { useStructure, type Structure } from "./queries";

export function PositionDetails({ id }: { id: string }) {
  const { project, row } = useProject();
  const structure = useStructure(id);
  const stances = useQuery({
    queryKey: [project.id, "position", id, structure?.layer.id],
    queryFn: () => answer(api.GET("/api/v1/projects/{project_id}/assets/{id}/position/", row(id))),
  });
  if (!structure) return null;
  return (
    <Details kind="Position" title={structure.asset.name} isBeside>
      <Loaded query={stances}>
        {(both) => <Editor key={structure.layer.id} {...structure} {...both} />}
      </Loaded>
    </Details>
  );
}

/** Saving imports the asset's file again, in the new place. */
function Editor({ asset, layer, middle, origin }: Structure & { middle: Stance; origin: Stance | null }) {
  const { project } = useProject();
  const [isByOrigin, setByOrigin] = useState(false);
  const retry = useRetry();
  const from = (isByOrigin && origin) || middle;

  const start = useEffectEvent(() => {
    startDraft(layer.id, from);
    completeDraft(project.crs);
    dismiss(asset.version.job);
    setShown(`asset:${asset.id}`, true);
    zoomTo(cornersOf(layer), true);
  });
  useEffect(() => start(), [isByOrigin]);

  async function importWith(options: ImportOptions) {
    const job = await retry(asset.version.job, options);
    if (options.at) changeDraft({ jobId: job.id });
    select({ kind: "asset", id: asset.id });
  }

  async function save() {
    const draft = await settledDraft();
    if (!draft) return;
    const at = [draft.longitude, draft.latitude, draft.level].join(",");
    await importWith({ at, anchor: draft.from.anchor.join(","), turn: draft.turn });
  }

  return (
    <>
      <p className="muted">Drag the model or its handles, click where it should stand, or type its place.</p>
      <Form submit="Save position" onSubmit={save}>
        {origin && (
          <div className="columns">
            <Button aria-pressed={!isByOrigin} onClick={() => setByOrigin(false)}>
              By its middle
            </Button>
            <Button aria-pressed={isByOrigin} onClick={() => setByOrigin(true)}>
              By its origin
            </Button>
          </div>
        )}
        <PositionFields layer={layer} />
      </Form>
      <div className="row wrap">
        <DialogButton label="It has map coordinates" title={`Position of ${asset.name}`}>
          {() => (
            <Form submit="Place" onSubmit={(text) => importWith({ crs: text("crs") })}>
              <CrsField
                hint="The one that the model was drawn in."
                initial={{ code: project.crs, name: project.crs_name }}
                required
              />
            </Form>
          )}
        </DialogButton>
        {asset.version.position_source === "given" && (
          <Button onClick={() => attempt(importWith({ own_position: true }))}>Use the file's own</Button>
        )}
      </div>
    </>
  );
}
