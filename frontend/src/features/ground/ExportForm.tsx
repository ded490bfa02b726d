import { useState } from "react";
import { api } from "../../api/client";
import type { GroundFormat } from "../../api/types";
import { Field, Form } from "../../ui/Form";
import { saveIfReady } from "../imports/exports";
import { useProject } from "../project/context";
import { CrsField } from "../projects/CrsField";
import { MODEL } from "./queries";

const FORMATS: Record<GroundFormat, string> = {
  ifc: "IFC 4.3",
  ifc4: "IFC4 with proxies, for older tools",
  citygml: "CityGML 3.0, with its geology schema",
  cityjson: "CityJSON",
  dxf: "DXF",
  geodatabase: "Multipatch geodatabase",
  shapefile: "Multipatch shapefile",
  glb: "glTF (.glb)",
};

export function ExportForm({ id, onDone }: { id: string; onDone: () => void }) {
  const { project, row, change } = useProject();
  const [format, setFormat] = useState<GroundFormat>("ifc");

  async function submit(text: (name: string) => string) {
    const body = { format, out_crs: text("crs"), split_mb: Number(text("split_mb")) || null };
    saveIfReady(await change("job", api.POST(`${MODEL}exports/`, { ...row(id), body })));
    onDone();
  }

  return (
    <Form submit="Export" onSubmit={submit}>
      <Field
        name="format"
        label="Format"
        choices={FORMATS}
        onChoose={(value) => setFormat(value as GroundFormat)}
      />
      {format !== "glb" && (
        <CrsField hint="If empty, the model's own." initial={{ code: project.crs, name: project.crs_name }} />
      )}
      {format.startsWith("ifc") && (
        <Field
          name="split_mb"
          type="number"
          step="any"
          min={0.1}
          label="Split into files of (MB)"
          placeholder="One file"
        />
      )}
    </Form>
  );
}
