import { useState } from "react";
import { api } from "../../api/client";
import { Facts } from "../../ui/Facts";
import { Field, Form } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import { useProject } from "../project/context";
import { select } from "../project/view";
import { percent } from "./methods";
import { MODEL, useAnswer, useGroundSettings } from "./queries";
import { polygonOf, useSketch } from "./sketch";
import { SketchButtons } from "./SketchButtons";

export function VolumesTool() {
  const { units } = useProject();
  const points = useSketch((sketch) => sketch.points);
  const [level, setLevel] = useState("");
  const body = { outline: polygonOf(points), above: level ? Number(level) * units.size : undefined };
  const { data, error } = useAnswer(points.length > 2 ? ["volumes", body] : null, (address) =>
    api.POST(`${MODEL}volumes/`, { ...address, body }),
  );
  const present = data?.volumes.filter(({ volume_m3 }) => volume_m3 > 0.001) ?? [];
  const total = present.reduce((sum, { volume_m3 }) => sum + volume_m3, 0);
  return (
    <>
      <p className="muted">Click on the ground for each corner of the outline.</p>
      <SketchButtons />
      <Field
        name="level"
        type="number"
        step="any"
        label={`Down to the level (${units.symbol})`}
        placeholder="The model's base"
        onChange={(event) => setLevel(event.target.value)}
      />
      {error && <Notice severity="error">{error.message}</Notice>}
      {data && data.covered_m2 < 0.995 * data.area_m2 && (
        <Notice severity="warning">
          The model covers only {percent(data.covered_m2 / data.area_m2)} of it.
        </Notice>
      )}
      {data && (
        <>
          <Facts title="Inside the outline" facts={present.map((v) => [v.unit, units.volume(v.volume_m3)])} />
          <Facts
            facts={[
              ["All units", units.volume(total)],
              ["Area", units.area(data.area_m2)],
            ]}
          />
        </>
      )}
    </>
  );
}

export function ExtentTool() {
  const points = useSketch((sketch) => sketch.points);
  const { save } = useGroundSettings();
  return (
    <>
      <p className="muted">
        Click for each corner of the outline that the model is to fill. Holes outside it still count.
      </p>
      <SketchButtons />
      {points.length > 2 && (
        <Form
          submit="Save and rebuild"
          onSubmit={() => save({ outline: polygonOf(points) }).then(() => select({ kind: "ground" }))}
        />
      )}
    </>
  );
}
