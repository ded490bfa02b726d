import { Drill, FileOutput, Gauge, History, Settings2 } from "lucide-react";
import { api } from "../../api/client";
import { Button } from "../../ui/Button";
import { DeleteButton } from "../../ui/DeleteButton";
import { DialogButton } from "../../ui/Dialog";
import { Facts } from "../../ui/Facts";
import { moment } from "../../ui/format";
import { attempt } from "../../ui/Toasts";
import { useExports } from "../imports/exports";
import { useProject } from "../project/context";
import { Details, Downloads } from "../project/Details";
import { ExportForm } from "./ExportForm";
import { IMPORTED, methodName, percent } from "./methods";
import {
  useGroundLayer,
  useGroundModel,
  useGroundSettings,
  useStrata,
  useTerrain,
  useTrust,
} from "./queries";
import { SettingsForm } from "./SettingsForm";
import { takeTool } from "./sketch";
import { TrustReport } from "./TrustReport";
import { Versions } from "./Versions";

export function GroundDetails() {
  const { project, units, canEdit } = useProject();
  const model = useGroundModel();
  const { data: strata = [] } = useStrata();
  const { weights = {} } = useTrust().data ?? {};
  const { query, save } = useGroundSettings();
  const [solids, contacts, water] = [
    useGroundLayer("strata"),
    useGroundLayer("contacts"),
    useGroundLayer("water"),
  ];
  const exports = useExports(solids?.id ?? "none");
  if (!model) return null;
  const shares = Object.entries(weights).map(([name, share]) => `${methodName(name)} ${percent(share)}`);
  const source = query.data?.imported_from;
  return (
    <Details kind="Ground" title="Ground model">
      <Facts
        facts={[
          ["Method", shares.length > 1 ? shares.join(", ") : methodName(model.method)],
          ["File", source],
          ["Version", model.number],
          ["Built", moment(model.created_at, project.time_zone)],
        ]}
      />
      <div className="row wrap">
        <DialogButton wide icon={History} label="Versions">
          {() => <Versions />}
        </DialogButton>
        {canEdit && source && (
          <Button onClick={() => attempt(save({ imported_from: "" }))}>Model the boreholes instead</Button>
        )}
        {canEdit && !source && (
          <DialogButton icon={Settings2} label="Method and extent">
            {(close) => <SettingsForm onDone={close} />}
          </DialogButton>
        )}
      </div>
      {model.method !== IMPORTED && <Scores model={model} />}
      <Facts title="Volumes" facts={strata.map(({ name, volume_m3 }) => [name, units.volume(volume_m3)])} />
      <Downloads title="Download the strata" layer={solids} more={exports} />
      <div className="row">
        <DialogButton icon={FileOutput} label="Other formats" title="Export the ground">
          {(close) => <ExportForm id={model.id} onDone={close} />}
        </DialogButton>
      </div>
      <Downloads title="Download the contact surfaces" layer={contacts} />
      <Downloads title="Download the groundwater" layer={water} />
    </Details>
  );
}

function Scores({ model }: { model: { accuracy: number | null; contact_rmse_m: number | null } }) {
  const { units } = useProject();
  const validation = useTrust().data?.validation;
  const beside = (own: string, nearest: string) => (
    <>
      {own} {validation && <span className="small muted">(nearest hole {nearest})</span>}
    </>
  );
  return (
    <>
      <Facts
        title="Each hole, predicted from the others"
        facts={
          model.accuracy === null
            ? [["Length right", "Too few holes to tell"]]
            : [
                ["Length right", beside(percent(model.accuracy), percent(validation?.baseline_accuracy))],
                [
                  "Contact error (RMS)",
                  beside(
                    units.length(model.contact_rmse_m),
                    units.length(validation?.baseline_contact_rmse_m ?? null),
                  ),
                ],
                ["Within 90% intervals", percent(validation?.interval_coverage)],
              ]
        }
      />
      <div className="row wrap">
        <DialogButton wide icon={Gauge} label="In detail" title="How far to trust the model">
          {() => <TrustReport />}
        </DialogButton>
        <Button icon={Drill} onClick={() => takeTool("drill")}>
          Where to drill next
        </Button>
      </div>
    </>
  );
}

export function TerrainDetails() {
  const { units, canEdit, row, change } = useProject();
  const terrain = useTerrain();
  if (!terrain) return null;
  const remove = () =>
    change("terrain", api.DELETE("/api/v1/projects/{project_id}/terrains/{id}/", row(terrain.id)));
  return (
    <Details kind="Terrain" title={terrain.file_name}>
      <Facts facts={[["Cell size", units.length(terrain.cell_m)]]} />
      <p className="muted">Add another GeoTIFF to replace it.</p>
      <div className="row">
        {canEdit && (
          <DeleteButton
            remedy="Its file stays under “Imports and reports”."
            what={terrain.file_name}
            onDelete={remove}
          />
        )}
      </div>
    </Details>
  );
}
