import "./voxels.css";
import { FileOutput, Settings2 } from "lucide-react";
import { api } from "../../api/client";
import type { VoxelModel } from "../../api/types";
import { DialogButton } from "../../ui/Dialog";
import { Facts } from "../../ui/Facts";
import { Field, Form } from "../../ui/Form";
import { fixed, measured } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Problems } from "../../ui/Problems";
import { useCorridors } from "../corridors/queries";
import { saveIfReady, useExports } from "../imports/exports";
import { useProject } from "../project/context";
import { Details, Downloads } from "../project/Details";
import { Colouring, Slices } from "./Controls";
import { useLook } from "./look";
import { PickedVoxel } from "./PickedVoxel";
import { useVoxelModel, useVoxelSettings, VOXELS } from "./queries";
import { SettingsForm } from "./SettingsForm";

export function VoxelDetails() {
  const model = useVoxelModel();
  const { query } = useVoxelSettings();
  return (
    <Details isBeside kind="Inside the ground" title="Voxels">
      {model ? (
        <Made model={model} />
      ) : (
        <Loaded query={query}>
          {({ is_wanted }) => (
            <>
              <p className="muted">
                {is_wanted
                  ? "The voxels show here once they are made."
                  : "Voxels show how each unit varies inside, by the tests in the boreholes. Zones are drawn from them."}
              </p>
              <SettingsForm submit="Make voxels" />
            </>
          )}
        </Loaded>
      )}
    </Details>
  );
}

function Made({ model }: { model: VoxelModel }) {
  const { units, canEdit } = useProject();
  const exports = useExports(model.id);
  const size = ([width = 0, , height = 0]: number[]) =>
    `${measured(width / units.size, "", 3)} by ${measured(height / units.size, units.symbol, 3)} high`;
  const [largest, smallest] = [size(model.largest_cell), size(model.smallest_cell)];
  return (
    <>
      <PickedVoxel model={model} />
      <Colouring model={model} />
      <Slices model={model} />
      <Problems problems={model.problems} />
      <Facts
        title="The model"
        facts={[
          ["Voxels", fixed(model.count)],
          ["Cells", largest],
          ["Finest cells", smallest === largest ? "" : smallest],
        ]}
      />
      <Facts
        title="Volumes"
        facts={model.units.map(({ unit, volume_m3 }) => [unit, volume_m3 ? units.volume(volume_m3) : ""])}
      />
      <Downloads layer={exports.length ? { downloads: exports } : undefined} />
      <div className="row wrap">
        {canEdit && (
          <DialogButton icon={Settings2} label="Cells and properties">
            {(close) => <SettingsForm submit="Save and rebuild" onDone={close} />}
          </DialogButton>
        )}
        <DialogButton icon={FileOutput} label="Export" title="Export the voxels">
          {(close) => <ExportForm model={model} isEven={smallest === largest} onDone={close} />}
        </DialogButton>
      </div>
    </>
  );
}

function ExportForm({ model, isEven, onDone }: { model: VoxelModel; isEven: boolean; onDone: () => void }) {
  const { row, change } = useProject();
  const chosen = useLook((look) => look.corridor);
  const corridor = useCorridors().find(({ id }) => id === chosen);
  const formats = {
    vtu: "VTK cells (.vtu)",
    ...(isEven && { vti: "VTK image (.vti)" }),
    csv: "Table (.csv)",
  };
  async function submit(text: (name: string) => string) {
    const body = { format: text("format") as keyof typeof formats, corridor: corridor?.id };
    saveIfReady(await change("job", api.POST(`${VOXELS}exports/`, { ...row(model.id), body })));
    onDone();
  }
  return (
    <Form submit="Export" onSubmit={submit}>
      <Field name="format" label="Format" choices={formats} />
      <p className="muted">
        It has {corridor ? `the voxels in ${corridor.name}` : "every voxel"}, with all properties and the
        saved zones.
      </p>
    </Form>
  );
}
