import { Fence, ScrollText } from "lucide-react";
import { api } from "../../api/client";
import type { Position } from "../../scene/positions";
import { Button } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { cornersOf } from "../project/view";
import { MODEL, useGroundLayer } from "./queries";
import { useSectionOptions } from "./SectionOptions";
import { Sheet } from "./Sheet";
import { lineOf, setCuts, useSketch } from "./sketch";
import { SketchButtons } from "./SketchButtons";

/** A line through the middle of some corners, from end to end along one axis. */
function across(corners: Position[], along: "longitude" | "latitude"): Position[] {
  const range = (key: typeof along | "height") =>
    [Math.min, Math.max].map((end) => end(...corners.map((c) => c[key])));
  const middle = (key: typeof along | "height") => range(key).reduce((low, high) => (low + high) / 2);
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
  const { asked, fields } = useSectionOptions();
  const body = { line: lineOf(points), ...asked };
  return (
    <Sheet
      title="Section"
      question={body}
      formats={["pdf", "svg", "dxf"]}
      draw={(address, format) =>
        api.POST(`${MODEL}section/`, { ...address, body: { ...body, format }, parseAs: "blob" })
      }
    >
      {fields}
    </Sheet>
  );
}
