import { useState } from "react";
import { api } from "../../api/client";
import type { Corridor, CorridorValues } from "../../api/types";
import { Field, Form } from "../../ui/Form";
import { lineOf, useSketch } from "../ground/sketch";
import { SketchButtons } from "../ground/SketchButtons";
import { AddFiles } from "../imports/AddFiles";
import { useProject } from "../project/context";
import { LengthField } from "../project/LengthField";
import { select } from "../project/view";
import { CORRIDORS } from "./queries";

type Shape = NonNullable<Corridor["shape"]>;

export const SHAPES: Record<Shape, string> = {
  circle: "Bored tunnel",
  horseshoe: "Horseshoe tunnel",
  rectangle: "Box",
  cutting: "Open cutting",
};
const WIDTHS: Partial<Record<Shape, string>> = { circle: "Diameter", cutting: "Width of the floor" };
const USUAL_DEPTH_M = 10;

export function CorridorTool() {
  const { path, change } = useProject();
  const points = useSketch((sketch) => sketch.points);
  async function add(values: Omit<CorridorValues, "line">) {
    const body = { ...values, line: lineOf(points) };
    const { id } = await change("corridor", api.POST(CORRIDORS, { params: { path }, body }));
    select({ kind: "corridor", id });
  }
  return (
    <>
      <p className="muted">
        Click on the ground for each point of its line, or import that as GeoJSON, a table of x, y and z, or
        IFC 4.3.
      </p>
      <div className="row">{!points.length && <AddFiles label="Import an alignment" kind="alignment" />}</div>
      <SketchButtons />
      {points.length > 1 && <CorridorForm onSave={add} />}
    </>
  );
}

interface Props {
  corridor?: Corridor;
  onSave(values: Omit<CorridorValues, "line">): Promise<unknown>;
}

export function CorridorForm({ corridor, onSave }: Props) {
  const { units } = useProject();
  const [shape, setShape] = useState<Shape>(corridor?.shape ?? "circle");
  const [by, setBy] = useState(corridor ? "kept" : "depth");
  const axis = shape === "circle" ? "its centre" : "its floor";

  function submit(text: (name: string) => string) {
    const metres = (name: string) => units.read(text(name)) ?? 0;
    return onSave({
      name: text("name"),
      shape,
      width_m: metres("width_m"),
      height_m: units.read(text("height_m")),
      side_slope: Number(text("side_slope")),
      rise_m: metres("rise_m"),
      start_chainage_m: metres("start_chainage_m"),
      ...(by === "depth" && { depth_m: metres("depth_m") }),
      ...(by === "levels" && { levels: [metres("first"), metres("last")] }),
    });
  }

  return (
    <Form submit={corridor ? "Save" : "Add the corridor"} onSubmit={submit}>
      <Field name="name" label="Name" defaultValue={corridor?.name} maxLength={200} required />
      <Field
        name="shape"
        label="Section"
        choices={SHAPES}
        defaultValue={shape}
        onChoose={(value) => setShape(value as Shape)}
      />
      <div className="pair">
        <LengthField
          name="width_m"
          label={WIDTHS[shape] ?? "Width"}
          metres={corridor?.width_m ?? 6}
          required
        />
        {shape === "cutting" && (
          <Field
            name="side_slope"
            type="number"
            step="any"
            label="Side slope (1 in …)"
            defaultValue={corridor?.side_slope || 2}
          />
        )}
        {!WIDTHS[shape] && (
          <LengthField name="height_m" label="Height" metres={corridor?.height_m ?? 6} required />
        )}
      </div>
      <Field
        name="by"
        label={`Levels of ${axis}`}
        choices={{
          ...(corridor && { kept: "As they are" }),
          depth: "A depth at both ends",
          levels: "A level at each end",
        }}
        onChoose={setBy}
      />
      {by === "depth" && (
        <LengthField
          name="depth_m"
          label="Depth"
          metres={USUAL_DEPTH_M}
          hint="It runs at one gradient between the ends."
          required
        />
      )}
      {by === "levels" && (
        <div className="pair">
          <LengthField name="first" label="At the start" metres={corridor?.levels?.[0]} required />
          <LengthField name="last" label="At the end" metres={corridor?.levels?.at(-1)} required />
        </div>
      )}
      <div className="pair">
        <LengthField
          name="start_chainage_m"
          label="First chainage"
          metres={corridor?.start_chainage_m ?? 0}
        />
        <LengthField name="rise_m" label="Rise off the line" metres={corridor?.rise_m ?? 0} />
      </div>
    </Form>
  );
}
