import { useState } from "react";
import { answer, api } from "../../api/client";
import type { Unit } from "../../api/types";
import { Form } from "../../ui/Form";
import { RowsEditor, type Column } from "../../ui/RowsEditor";
import { useStrata } from "../ground/queries";
import { useProject } from "../project/context";
import { sorted } from "./sorting";

const UNITS = "/api/v1/projects/{project_id}/units/";
const NEW: Unit = { id: "", code: "", name: "", colour: "#a3a3a3", kind: "", parent: "", position: null };

/** Names, colours, parents and the order of the units. */
export function UnitList({ saved, onDone }: { saved: Unit[]; onDone: () => void }) {
  const { path, row, change } = useProject();
  const { data: strata = [] } = useStrata();
  const [edited, setRows] = useState<Unit[] | null>(null);
  const [isFixed, setFixed] = useState(saved.some(({ position }) => position !== null));
  const rows =
    edited ??
    sorted(
      saved,
      (unit) => unit.position ?? strata.find(({ name }) => name === unit.code)?.position ?? null,
      1,
    );

  function onChange(next: Unit[]) {
    if (next.length === rows.length && next.some((unit, index) => unit.id !== rows[index]?.id))
      setFixed(true);
    setRows(next);
  }

  async function save() {
    // New units come first, as others may name them as their parent.
    for (const unit of rows.filter(({ code }) => !saved.some((old) => old.code === code))) {
      await change("unit", api.POST(UNITS, { params: { path }, body: unit }));
    }
    for (const unit of rows.filter((each) => each.id && !saved.includes(each))) {
      await answer(api.PATCH(`${UNITS}{id}/`, { ...row(unit.id), body: unit }));
    }
    for (const { id } of saved.filter(({ code }) => !rows.some((unit) => unit.code === code))) {
      await answer(api.DELETE(`${UNITS}{id}/`, row(id)));
    }
    const codes = isFixed ? rows.map(({ code }) => code) : [];
    await change("unit", api.POST(`${UNITS}order/`, { params: { path }, body: { codes } }));
    onDone();
  }

  const parents = {
    "": "None",
    ...Object.fromEntries(rows.flatMap(({ code }) => (code ? [[code, code]] : []))),
  };
  const columns: Column<Unit>[] = [
    { key: "colour", label: "Colour", kind: "colour" },
    { key: "code", label: "Code", required: true, show: ({ id, code }) => (id ? code : null) },
    { key: "name", label: "Name", isWide: true },
    { key: "kind", label: "Soil or rock", choices: { "": "Not said", soil: "Soil", rock: "Rock" } },
    { key: "parent", label: "Part of", choices: parents },
  ];
  return (
    <Form submit="Save the list" onSubmit={save}>
      <p className="muted">
        From the top down. To group units, add one for their age and make them part of it.
      </p>
      <RowsEditor
        name="units"
        noun="unit"
        isOrdered
        columns={columns}
        rows={rows}
        blank={() => NEW}
        onChange={onChange}
      />
      <label className="row">
        <input type="checkbox" checked={!isFixed} onChange={({ target }) => setFixed(!target.checked)} />
        Infer the order from the logs
      </label>
    </Form>
  );
}
