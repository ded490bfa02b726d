import { Eraser, Undo2 } from "lucide-react";
import { Button } from "../../ui/Button";
import { counted } from "../../ui/format";
import { useSketch } from "./sketch";

export function SketchButtons() {
  const points = useSketch((sketch) => sketch.points);
  if (!points.length) return null;
  return (
    <div className="row">
      <span className="grow muted">{counted(points.length, "point")}</span>
      <Button icon={Undo2} onClick={() => useSketch.setState({ points: points.slice(0, -1) })}>
        Back
      </Button>
      <Button icon={Eraser} onClick={() => useSketch.setState({ points: [] })}>
        Clear
      </Button>
    </div>
  );
}
