import { useState } from "react";
import { api } from "../../api/client";
import type { BoreholeRecord, BoreholeValues } from "../../api/types";
import { Cell, type Entry } from "../../ui/Cell";
import { Form } from "../../ui/Form";
import { inUnit } from "../../ui/format";
import { RowsEditor, type Column } from "../../ui/RowsEditor";
import { Tabs } from "../../ui/Tabs";
import { useProject } from "../project/context";
import { select } from "../project/view";
import { ONE_HOLE, useFields, useUnits } from "./queries";

type ListName = "intervals" | "measurements" | "samples" | "water" | "survey";
type RowOf<Name extends ListName> = NonNullable<BoreholeValues[Name]>[number];

// A sounding has thousands of readings, which nobody types.
const isSounding = ({ name }: { name: string }) => name.startsWith("cpt_");

/** Adds a hole, or changes one. Only what has been touched is sent. */
export function HoleForm({ record, onDone }: { record?: BoreholeRecord; onDone: () => void }) {
  const { project, units, path, row, change } = useProject();
  const [edits, setEdits] = useState<Partial<BoreholeValues>>({});
  const { data: unitList = [] } = useUnits();
  const quantities = useFields().filter(({ unit }) => unit !== null);
  const hole = { name: "", ...record, ...edits } as BoreholeValues;
  const length = (label: string): Entry => ({
    label: `${label} (${units.symbol})`,
    kind: "number",
    size: units.size,
  });
  const depth = <Key extends string>(key: Key, label: string) => ({ key, ...length(label), required: true });
  const isInDegrees = Boolean(record?.crs) && record?.crs_unit_m === null;
  const planUnit = inUnit(record?.crs_unit_m ?? project.crs_unit_m).symbol;

  const header: Partial<Record<keyof BoreholeValues, Entry>> = {
    name: { label: "Name", required: true },
    x: { label: isInDegrees ? "Longitude (°)" : `Easting (${planUnit})`, kind: "number" },
    y: { label: isInDegrees ? "Latitude (°)" : `Northing (${planUnit})`, kind: "number" },
    ...(!project.crs && !record?.crs && { crs: { label: "Coordinate system", placeholder: "EPSG:27700" } }),
    ground_level: length("Ground level"),
    depth: length("Final depth"),
    inclination_deg: { label: "Inclination from level (°)", kind: "number", placeholder: "Vertical" },
    azimuth_deg: { label: "Azimuth (°)", kind: "number" },
    method: { label: "Method" },
    diameter_mm: { label: "Diameter (mm)", kind: "number" },
    start_date: { label: "Start date", kind: "date" },
    end_date: { label: "End date", kind: "date" },
    project: { label: "Project" },
    client: { label: "Client" },
    contractor: { label: "Contractor" },
    logged_by: { label: "Logged by" },
    seismic_zone: { label: "Seismic zone" },
    remarks: { label: "Remarks" },
  };

  function list<Name extends ListName>(
    name: Name,
    noun: string,
    columns: Column<RowOf<Name>>[],
    blank: (last?: RowOf<Name>) => object,
  ) {
    const all = (hole[name] ?? []) as RowOf<Name>[];
    const kept = name === "measurements" ? (all as RowOf<"measurements">[]).filter(isSounding) : [];
    const rows =
      name === "measurements" ? all.filter((each) => !isSounding(each as RowOf<"measurements">)) : all;
    const onChange = (next: RowOf<Name>[]) => setEdits({ ...edits, [name]: [...next, ...kept] });
    return (
      <RowsEditor {...{ name, noun, columns, rows, onChange }} blank={(last) => blank(last) as RowOf<Name>} />
    );
  }

  async function save() {
    // The server gives a known quantity its unit, which may not be the one that its row had before.
    const measurements = edits.measurements?.map((each) =>
      quantities.some(({ name }) => name === each.name) ? { ...each, unit: "" } : each,
    );
    const body = { ...edits, measurements };
    const call = record
      ? api.PATCH(ONE_HOLE, { ...row(record.id), body })
      : api.POST("/api/v1/projects/{project_id}/boreholes/", {
          params: { path },
          body: { ...body, name: hole.name },
        });
    select({ kind: "borehole", name: (await change("borehole", call)).name });
    onDone();
  }

  const entries = (
    <div className="entries">
      {Object.entries(header).map(([name, entry]) => (
        <label key={name} className="field">
          {entry.label}
          <Cell
            {...entry}
            name={name}
            value={hole[name as keyof BoreholeValues]}
            onChange={(value) => setEdits({ ...edits, [name]: value })}
          />
        </label>
      ))}
    </div>
  );
  const intervals = list(
    "intervals",
    "interval",
    [
      depth("top", "Top"),
      depth("base", "Base"),
      { key: "unit", label: "Unit", list: "unit-codes" },
      { key: "description", label: "Description", isWide: true },
      { key: "uscs", label: "USCS" },
      { key: "legend", label: "Legend" },
      { key: "lithology", label: "Lithology" },
      { key: "age", label: "Age" },
      { key: "state", label: "State" },
    ],
    (last) => ({ top: last?.base ?? 0 }),
  );
  const names = [
    ...quantities.filter((each) => !isSounding(each)),
    ...(hole.measurements ?? []).filter((each) => !quantities.some(({ name }) => name === each.name)),
  ];
  const tests = list(
    "measurements",
    "result",
    [
      {
        key: "name",
        label: "Property",
        isWide: true,
        choices: Object.fromEntries(
          names.map((each) => [
            each.name,
            `${"title" in each ? each.title : each.name}${each.unit ? ` (${each.unit})` : ""}`,
          ]),
        ),
      },
      depth("top", "Depth"),
      { key: "base", ...length("To") },
      { key: "value", label: "Value", kind: "number" },
      { key: "is_refusal", label: "Refusal", kind: "tick" },
      { key: "text", label: "As reported" },
      { key: "sample", label: "Sample" },
    ],
    (last) => ({ name: last?.name ?? "spt_n" }),
  );
  const samples = list(
    "samples",
    "sample",
    [
      depth("top", "Top"),
      { key: "base", ...length("Base") },
      { key: "kind", label: "Type" },
      { key: "reference", label: "Reference" },
      { key: "description", label: "Description", isWide: true },
    ],
    () => ({}),
  );
  const water = list(
    "water",
    "observation",
    [
      depth("depth", "Depth"),
      { key: "kind", label: "Kind", choices: { strike: "Strike", level: "Standing level" } },
      { key: "date", label: "Date", kind: "date" },
      { key: "note", label: "Note", isWide: true },
    ],
    () => ({ kind: "strike" }),
  );
  const survey = list(
    "survey",
    "station",
    [
      depth("depth", "Depth"),
      { key: "inclination_deg", label: "Inclination from level (°)", kind: "number", required: true },
      { key: "azimuth_deg", label: "Azimuth (°)", kind: "number", required: true },
    ],
    (last) => ({ ...last, depth: last ? null : 0 }),
  );
  return (
    <Form submit="Save" onSubmit={save}>
      <datalist id="unit-codes">
        {unitList.map(({ code }) => (
          <option key={code} value={code} />
        ))}
      </datalist>
      <Tabs
        pages={[
          ["Hole", entries],
          ["Intervals", intervals],
          ["Tests", tests],
          ["Samples", samples],
          ["Water", water],
          ["Survey", survey],
        ]}
      />
    </Form>
  );
}
