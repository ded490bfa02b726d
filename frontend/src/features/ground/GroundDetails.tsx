import { Palette } from "lucide-react";
import { api } from "../../api/client";
import { DeleteButton } from "../../ui/DeleteButton";
import { DialogButton } from "../../ui/Dialog";
import { Facts } from "../../ui/Facts";
import { Field, Form } from "../../ui/Form";
import { fixed, moment } from "../../ui/format";
import { useUnits } from "../boreholes/queries";
import { useProject } from "../project/context";
import { Details, Downloads } from "../project/Details";
import { useGroundLayer, useGroundModel, useStrata, useTerrain } from "./queries";

const METHODS: Record<string, string> = { tin: "Triangulated contacts (TIN)" };

export function GroundDetails() {
  const { project, units } = useProject();
  const model = useGroundModel();
  const { data: strata = [] } = useStrata();
  const [solids, contacts] = [useGroundLayer("strata"), useGroundLayer("contacts")];
  if (!model) return null;
  return (
    <Details kind="Ground" title="Ground model">
      <Facts
        facts={[
          ["Method", METHODS[model.method] ?? model.method],
          ["Built", moment(model.created_at, project.time_zone)],
        ]}
      />
      <Facts
        title="Each hole, predicted from the others"
        facts={[
          [
            "Length right",
            model.accuracy === null ? "Too few holes to tell" : `${fixed(model.accuracy * 100)}%`,
          ],
          ["Contact error (RMS)", units.length(model.contact_rmse_m)],
        ]}
      />
      <Facts title="Volumes" facts={strata.map(({ name, volume_m3 }) => [name, units.volume(volume_m3)])} />
      <Downloads title="Download the strata" layer={solids} />
      <Downloads title="Download the contact surfaces" layer={contacts} />
    </Details>
  );
}

export function StratumDetails({ name }: { name: string }) {
  const { units, canEdit, row, change } = useProject();
  const stratum = useStrata().data?.find((each) => each.name === name);
  const unit = useUnits().data?.find(({ code }) => code === name);
  if (!stratum) return null;
  const recolour = (id: string, colour: string) =>
    change("unit", api.PATCH("/api/v1/projects/{project_id}/units/{id}/", { ...row(id), body: { colour } }));
  return (
    <Details kind="Stratum" title={name}>
      <Facts
        facts={[
          ["Volume", units.volume(stratum.volume_m3)],
          ["Area in plan", units.area(stratum.area_m2)],
          ["Mean thickness", units.length(stratum.volume_m3 / stratum.area_m2)],
          ["Greatest thickness", units.length(stratum.max_thickness_m)],
          ["Highest level", units.length(stratum.top_level)],
          ["Lowest level", units.length(stratum.base_level)],
        ]}
      />
      {canEdit && unit && (
        <div className="row">
          <DialogButton icon={Palette} label="Change colour">
            {(close) => (
              <Form submit="Save" onSubmit={(text) => recolour(unit.id, text("colour")).then(close)}>
                <Field name="colour" label={`Colour of ${name}`} type="color" defaultValue={unit.colour} />
              </Form>
            )}
          </DialogButton>
        </div>
      )}
    </Details>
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
      <div className="row">{canEdit && <DeleteButton what={terrain.file_name} onDelete={remove} />}</div>
    </Details>
  );
}
