import { useState } from "react";
import type { VoxelSettings } from "../../api/types";
import { Field, Form, Tick } from "../../ui/Form";
import { Loaded } from "../../ui/Loaded";
import { RowsEditor } from "../../ui/RowsEditor";
import { useStrata } from "../ground/queries";
import { useProject } from "../project/context";
import { LengthField } from "../project/LengthField";
import { setShown } from "../project/view";
import { useVoxelModel, useVoxelSettings } from "./queries";

interface Props {
  submit: string;
  onDone?: () => void;
}

export function SettingsForm(props: Props) {
  return (
    <Loaded query={useVoxelSettings().query}>
      {(settings) => <Fields settings={settings} {...props} />}
    </Loaded>
  );
}

function Fields({ settings, submit, onDone }: Props & { settings: VoxelSettings }) {
  const { units } = useProject();
  const [{ save }, model] = [useVoxelSettings(), useVoxelModel()];
  const [cells, setCells] = useState(settings.cells ?? []);
  const names =
    useStrata().data?.flatMap(({ name, masses }) => [name, ...masses.map((mass) => mass.name)]) ?? [];
  const choices = Object.fromEntries(names.map((name) => [name, name]));

  async function send(text: (name: string) => string) {
    const [width_m, height_m, reach_m] = ["width_m", "height_m", "reach_m"].map((name) =>
      units.read(text(name)),
    );
    const is_wanted = !text("drop");
    await save({
      is_wanted,
      width_m,
      height_m,
      reach_m,
      cells,
      only: text("only"),
      anisotropy: Number(text("anisotropy")) || null,
    });
    setShown("voxels", is_wanted);
    onDone?.();
  }

  return (
    <Form submit={submit} onSubmit={send}>
      <div className="pair">
        <LengthField
          name="width_m"
          label="Cell width"
          placeholder="To suit the site"
          metres={settings.width_m}
        />
        <LengthField name="height_m" label="Cell height" placeholder="Likewise" metres={settings.height_m} />
      </div>
      <Field
        name="only"
        label="Of"
        choices={{ "": "The whole model", ...choices }}
        defaultValue={settings.only}
      />
      {model && (
        <RowsEditor
          name="cells"
          noun="a size for one mass"
          rows={cells}
          columns={[
            { key: "name", label: "Unit or mass", choices },
            {
              key: "width_m",
              label: `Width (${units.symbol})`,
              kind: "number",
              size: units.size,
              required: true,
            },
            {
              key: "height_m",
              label: `Height (${units.symbol})`,
              kind: "number",
              size: units.size,
              required: true,
            },
          ]}
          blank={() => ({
            name: names[0] ?? "",
            width_m: (model.largest_cell[0] ?? 2) / 2,
            height_m: (model.largest_cell[2] ?? 2) / 2,
          })}
          onChange={setCells}
        />
      )}
      <Field
        name="anisotropy"
        type="number"
        step="any"
        label="Anisotropy"
        placeholder="Fitted to the tests"
        hint="How many times further a test's value carries sideways than down."
        defaultValue={settings.anisotropy ?? ""}
      />
      <LengthField
        name="reach_m"
        label="Reach of a test"
        placeholder="Three times the holes' spacing"
        hint="Beyond it, a voxel has no value."
        metres={settings.reach_m}
      />
      {model && <Tick name="drop" label="Keep no voxels" />}
    </Form>
  );
}
