import { useState } from "react";
import { api } from "../../api/client";
import type { PitFormat } from "../../api/types";
import { Field, Form, Tick } from "../../ui/Form";
import { saveIfReady } from "../imports/exports";
import { useProject } from "../project/context";
import { LengthField } from "../project/LengthField";
import { EXCAVATION } from "./queries";

const MESHES = { vtu: "Mesh for VTK (.vtu)", msh: "Mesh for Gmsh (.msh)", inp: "Mesh for Abaqus (.inp)" };
const FORMATS: Record<PitFormat, string> = {
  ifc: "IFC 4.3",
  toml: "Its parameters (TOML)",
  "3dtiles": "3D Tiles",
  multipatch: "Multipatch shapefile",
  ...MESHES,
};

export function ExportForm({ id, onDone }: { id: string; onDone: () => void }) {
  const { units, row, change } = useProject();
  const [format, setFormat] = useState<PitFormat>("ifc");

  async function submit(text: (name: string) => string) {
    const sizes = { size_m: units.read(text("size_m")), margin_m: units.read(text("margin_m")) };
    const body = { format, ground: Boolean(text("ground")), order: text("order") ? 2 : 1, ...sizes };
    saveIfReady(await change("job", api.POST(`${EXCAVATION}exports/`, { ...row(id), body })));
    onDone();
  }

  return (
    <Form submit="Export" onSubmit={submit}>
      <Field
        name="format"
        label="Format"
        choices={FORMATS}
        onChoose={(value) => setFormat(value as PitFormat)}
      />
      {format in MESHES ? (
        <>
          <LengthField
            name="size_m"
            label="Size of elements in the pit"
            hint="If empty, 2 m, or more in a large pit."
          />
          <LengthField name="margin_m" label="Ground around the pit" hint="If empty, the whole model." />
          <Tick name="order" label="Ten-node tetrahedra" />
        </>
      ) : (
        format !== "toml" && <Tick name="ground" label="With the ground around it" />
      )}
    </Form>
  );
}
