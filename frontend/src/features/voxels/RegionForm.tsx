import { useId, useState } from "react";
import { api } from "../../api/client";
import type { Region, RegionValues } from "../../api/types";
import { Field, Form } from "../../ui/Form";
import { RowsEditor } from "../../ui/RowsEditor";
import { useDatumHeight } from "../ground/queries";
import { pointOf, polygonOf, useSketch } from "../ground/sketch";
import { SketchButtons } from "../ground/SketchButtons";
import { useProject } from "../project/context";
import { LengthField } from "../project/LengthField";
import { select } from "../project/view";
import { titleOf } from "./Controls";
import { REGIONS, useVoxelModel } from "./queries";

export const KINDS: Record<Region["kind"], string> = {
  boulder: "Boulder",
  void: "Void",
  contamination: "Contamination",
  refinement: "Finer cells",
};
const USUAL_SIZE_M = 4;

export function RegionTool() {
  const { path, change } = useProject();
  const points = useSketch((sketch) => sketch.points);
  const [datum, [first]] = [useDatumHeight(), points];
  const isPrism = points.length > 2;
  async function add(values: RegionValues) {
    const body = {
      ...values,
      ...(isPrism ? { outline: polygonOf(points) } : { centre: first && pointOf(first) }),
    };
    const { id } = await change("region", api.POST(REGIONS, { params: { path }, body }));
    select({ kind: "region", id });
  }
  const top_level = Math.round(10 * ((first?.height ?? 0) - datum)) / 10;
  return (
    <>
      <p className="muted">
        Click once for the middle of a box or a sphere, or on each corner of a prism's outline.
      </p>
      <SketchButtons />
      {first && points.length !== 2 && (
        <RegionForm
          key={String(isPrism)}
          region={{ shape: isPrism ? "prism" : "box", top_level, base_level: top_level - USUAL_SIZE_M }}
          onSave={add}
        />
      )}
    </>
  );
}

interface Props {
  region: Partial<Region> & Pick<Region, "shape">;
  onSave(values: RegionValues): Promise<unknown>;
}

export function RegionForm({ region, onSave }: Props) {
  const { units } = useProject();
  const [known, list] = [useVoxelModel()?.properties ?? [], useId()];
  const [kind, setKind] = useState(region.kind ?? "boulder");
  const [shape, setShape] = useState(region.shape);
  const [rows, setRows] = useState(
    Object.entries(region.properties ?? {}).map(([name, value]) => ({ name, value })),
  );

  function submit(text: (name: string) => string) {
    const [top_level, base_level, east_west_m, north_south_m, cell_m] = [
      "top_level",
      "base_level",
      "east_west_m",
      "north_south_m",
      "cell_m",
    ].map((name) => units.read(text(name)));
    const properties = Object.fromEntries(
      kind === "refinement" ? [] : rows.map(({ name, value }) => [name.trim(), value]),
    );
    const sizes = {
      top_level: top_level ?? 0,
      base_level: base_level ?? 0,
      east_west_m,
      north_south_m,
      cell_m,
    };
    return onSave({ name: text("name"), kind, shape, properties, ...sizes });
  }

  return (
    <Form submit={region.id ? "Save and rebuild" : "Mark it"} onSubmit={submit}>
      <Field name="name" label="Name" defaultValue={region.name} maxLength={200} required />
      <div className="pair">
        <Field
          name="kind"
          label="Kind"
          choices={KINDS}
          defaultValue={kind}
          onChoose={(value) => setKind(value as typeof kind)}
        />
        {shape !== "prism" && (
          <Field
            name="shape"
            label="Shape"
            choices={["box", "sphere"]}
            defaultValue={shape}
            onChoose={(value) => setShape(value as typeof shape)}
          />
        )}
      </div>
      <div className="pair">
        <LengthField name="top_level" label="Level of its top" metres={region.top_level} required />
        <LengthField name="base_level" label="Level of its base" metres={region.base_level} required />
        {shape === "box" && (
          <>
            <LengthField
              name="east_west_m"
              label="East to west"
              metres={region.east_west_m ?? USUAL_SIZE_M}
              required
            />
            <LengthField
              name="north_south_m"
              label="North to south"
              metres={region.north_south_m ?? USUAL_SIZE_M}
              required
            />
          </>
        )}
      </div>
      {kind === "refinement" ? (
        <LengthField name="cell_m" label="Largest cell" metres={region.cell_m ?? 1} required />
      ) : (
        <RowsEditor
          name="properties"
          noun="a property"
          rows={rows}
          columns={[
            { key: "name", label: "Property", list, placeholder: "Lead (mg/kg)", required: true },
            { key: "value", label: "Value", kind: "number", required: true },
          ]}
          blank={() => ({ name: "", value: 0 })}
          onChange={setRows}
        />
      )}
      <datalist id={list}>
        {known.map((each) => (
          <option key={each.name} value={titleOf(each)} />
        ))}
      </datalist>
    </Form>
  );
}
