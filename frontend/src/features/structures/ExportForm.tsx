import { useState } from "react";
import { api } from "../../api/client";
import type { Asset, ExportOptions } from "../../api/types";
import { Field, Form, Tick } from "../../ui/Form";
import { saveIfReady } from "../imports/exports";
import { LEVEL_NAMES } from "../levels/LevelChoice";
import { useProject } from "../project/context";
import { CrsField } from "../projects/CrsField";

type Format = ExportOptions["format"];

const FORMATS: Record<Format, string> = {
  geodatabase: "Multipatch geodatabase",
  shapefile: "Multipatch shapefile",
  "3dtiles": "3D Tiles",
  glb: "glTF (.glb)",
  citygml: "CityGML 3.0",
  citygml2: "CityGML 2.0",
  cityjson: "CityJSON 2.0",
  ifc: "IFC 4.3",
  dxf: "DXF",
};

const LEVELS = Object.fromEntries(LEVEL_NAMES.map((name, level) => [level, `${level} · ${name}`]));

export function ExportForm({ asset, onDone }: { asset: Asset; onDone: () => void }) {
  const { project, row, change } = useProject();
  const [format, setFormat] = useState<Format>("geodatabase");
  const isMultipatch = format === "geodatabase" || format === "shapefile";
  const isDrawn = format === "3dtiles" || format === "glb";
  const isPlaced = asset.version.position_source !== "none";

  async function submit(text: (name: string) => string) {
    const [by_class = false, properties = false, plain = false] = ["by_class", "properties", "plain"].map(
      (name) => Boolean(text(name)),
    );
    const body = { format, lod: Number(text("lod")), out_crs: text("crs"), by_class, properties, plain };
    const call = api.POST("/api/v1/projects/{project_id}/assets/{id}/exports/", { ...row(asset.id), body });
    saveIfReady(await change("job", call));
    onDone();
  }

  return (
    <Form submit="Export" onSubmit={submit}>
      <Field
        name="format"
        label="Format"
        choices={FORMATS}
        onChoose={(value) => setFormat(value as Format)}
      />
      <Field name="lod" label="Level of detail" choices={LEVELS} defaultValue={4} />
      {!isDrawn && isPlaced && (
        <CrsField hint="If empty, the model's own." initial={{ code: project.crs, name: project.crs_name }} />
      )}
      {isMultipatch && <Tick name="by_class" label="A layer for each class" />}
      {isDrawn && <Tick name="properties" label="Put every property inside" />}
      {format === "3dtiles" && <Tick name="plain" label="Uncompressed, as QGIS needs" />}
      {!isPlaced && <p className="muted">It has no position yet, so it is written in its own coordinates.</p>}
    </Form>
  );
}
