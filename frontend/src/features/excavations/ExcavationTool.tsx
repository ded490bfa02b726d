import { useState } from "react";
import { answer, api } from "../../api/client";
import { Form } from "../../ui/Form";
import { polygonOf, useSketch } from "../ground/sketch";
import { SketchButtons } from "../ground/SketchButtons";
import { AddFiles } from "../imports/AddFiles";
import { useProject } from "../project/context";
import { select } from "../project/view";
import type { Table } from "./definitions";
import { Editor } from "./Editor";
import { EXCAVATIONS } from "./queries";

export function ExcavationTool() {
  const { path, change } = useProject();
  const points = useSketch((sketch) => sketch.points);
  const [initial, setInitial] = useState<Table | null>(null);

  async function start() {
    const body = { outline: polygonOf(points) };
    setInitial((await answer(api.POST(`${EXCAVATIONS}draft/`, { params: { path }, body }))).definition);
    useSketch.setState({ points: [] });
  }

  async function add(definition: Table) {
    const { id } = await change(
      "excavation",
      api.POST(EXCAVATIONS, { params: { path }, body: { definition } }),
    );
    select({ kind: "excavation", id });
  }

  if (initial) return <Editor initial={initial} onSave={add} onCancel={() => setInitial(null)} />;
  return (
    <>
      <p className="muted">
        Click on the ground for each corner of the pit, or import one as TOML or as the IFC file made of it.
      </p>
      <div className="row">
        {!points.length && <AddFiles label="Import an excavation" kind="excavation" />}
      </div>
      <SketchButtons />
      {points.length > 2 && <Form submit="Choose its supports" onSubmit={start} />}
    </>
  );
}
