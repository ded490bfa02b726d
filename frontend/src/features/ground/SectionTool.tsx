import { Fence, ScrollText } from "lucide-react";
import { useState } from "react";
import { api } from "../../api/client";
import type { Position } from "../../scene/positions";
import { Button } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { Field } from "../../ui/Form";
import { useProject } from "../project/context";
import { cornersOf } from "../project/view";
import { MODEL, useGroundLayer, useStrata } from "./queries";
import { Sheet } from "./Sheet";
import { lineOf, setCuts, useSketch } from "./sketch";
import { SketchButtons } from "./SketchButtons";

const TIMES = [1, 2, 5, 10, 20, 50];
const REACHES = [2, 5, 10, 25, 50, 100, 250];

/** A line through the middle of some corners, from end to end along one axis. */
function across(corners: Position[], along: "longitude" | "latitude"): Position[] {
  const range = (key: keyof Position) =>
    [Math.min, Math.max].map((end) => end(...corners.map((c) => c[key])));
  const middle = (key: keyof Position) => range(key).reduce((low, high) => (low + high) / 2);
  const centre = { longitude: middle("longitude"), latitude: middle("latitude") };
  return range(along).map((end) => ({ ...centre, height: range("height")[1] ?? 0, [along]: end }));
}

export function SectionTool() {
  const { points, fences } = useSketch();
  const layer = useGroundLayer("strata");
  const cut = (along: "longitude" | "latitude") =>
    layer && useSketch.setState({ points: across(cornersOf(layer), along) });
  return (
    <>
      <p className="muted">Click on the ground for each point of the line, or take one through the middle.</p>
      <div className="row wrap">
        <Button onClick={() => cut("longitude")}>West to east</Button>
        <Button onClick={() => cut("latitude")}>South to north</Button>
      </div>
      <SketchButtons />
      {points.length > 1 && (
        <div className="row wrap">
          <DialogButton wide="full" look="primary" icon={ScrollText} label="Show the section" title="Section">
            {() => <SectionSheet points={points} />}
          </DialogButton>
          <Button icon={Fence} onClick={() => setCuts({ fences: [...fences, points], points: [] })}>
            Add as a fence
          </Button>
        </div>
      )}
      {fences.length > 0 && (
        <div className="row">
          <Button onClick={() => setCuts({ fences: [] })}>Remove the fences</Button>
        </div>
      )}
    </>
  );
}

function SectionSheet({ points }: { points: Position[] }) {
  const { units } = useProject();
  const names = useStrata().data?.map(({ name }) => name) ?? [];
  const [{ times, reach, band }, setOptions] = useState({ times: "", reach: "", band: "" });
  const choose = (name: string) => (value: string) => setOptions({ times, reach, band, [name]: value });
  const body = {
    line: lineOf(points),
    exaggeration: times ? parseFloat(times) : undefined,
    within_m: reach ? parseFloat(reach) * units.size : undefined,
    bands: names.filter((name) => band === "all" || band === `unit:${name}`),
  };
  const listed = (labels: string[]) => Object.fromEntries(labels.map((label) => [label, label]));
  return (
    <Sheet
      title="Section"
      question={body}
      formats={["pdf", "svg", "dxf"]}
      draw={(address, format) =>
        api.POST(`${MODEL}section/`, { ...address, body: { ...body, format }, parseAs: "blob" })
      }
    >
      <Field
        name="times"
        label="Exaggeration"
        choices={{ "": "To fit", ...listed(TIMES.map((each) => `${each}×`)) }}
        onChoose={choose("times")}
      />
      <Field
        name="reach"
        label="Boreholes within"
        choices={{ "": "To suit its length", ...listed(REACHES.map((each) => `${each} ${units.symbol}`)) }}
        onChoose={choose("reach")}
      />
      <Field
        name="band"
        label="90% interval of"
        choices={{
          "": "No contact",
          all: "Every contact",
          ...Object.fromEntries(names.slice(1).map((name) => [`unit:${name}`, `Top of ${name}`])),
        }}
        onChoose={choose("band")}
      />
    </Sheet>
  );
}
