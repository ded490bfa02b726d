import { useState } from "react";
import type { Layer } from "../../api/types";
import { moved } from "../../scene/poses";
import { wrapped } from "../../scene/positions";
import { Button } from "../../ui/Button";
import { NumberField } from "../../ui/NumberField";
import { useProject } from "../project/context";
import { cornersOf, zoomTo } from "../project/view";
import { changeDraft, locateDraft, moveOf, useDraft, type Draft } from "./moving";

/** The draft's numbers, in degrees or in the project's grid. The view follows what is typed. */
export function PositionFields({ layer }: { layer: Layer }) {
  const { project, units } = useProject();
  const draft = useDraft((each) => (each?.layerId === layer.id ? each : null));
  const [isOnGrid, setOnGrid] = useState(Boolean(project.crs));
  // One coordinate of a far place means nothing until the other has been typed too.
  const [typed, setTyped] = useState<{ x?: number; y?: number }>({});
  const [fault, setFault] = useState("");
  if (!draft) return null;

  function follow() {
    const now = useDraft.getState();
    if (now) zoomTo(moved(cornersOf(layer), moveOf(now)), true);
  }

  function locate(where: Parameters<typeof locateDraft>[1]) {
    const succeed = () => [setTyped({}), setFault(""), follow()];
    locateDraft(project.crs, where).then(succeed, (error: Error) => setFault(error.message));
  }

  function typeDegrees(values: Partial<Draft>) {
    locate(({ longitude, latitude }) => ({ longitude, latitude, ...values }));
  }

  function typeGrid(values: typeof typed) {
    const point = { x: draft?.x ?? undefined, y: draft?.y ?? undefined, ...typed, ...values };
    const { x, y } = point;
    setTyped(point);
    if (x !== undefined && y !== undefined) locate(() => ({ x, y }));
  }

  const east = isOnGrid ? (draft.grid_turn ?? 0) : 0;
  const onGrid = (name: "x" | "y", label: string) => (
    <NumberField
      key={name}
      name={name}
      label={`${label} (${units.symbol})`}
      value={typed[name] ?? draft[name]}
      digits={3}
      fault={fault}
      onCommit={(value) => typeGrid({ [name]: value })}
    />
  );
  const inDegrees = (name: "longitude" | "latitude", label: string, limit: number) => (
    <NumberField
      key={name}
      name={name}
      label={`${label} (°)`}
      value={draft[name]}
      digits={8}
      min={-limit}
      max={limit}
      onCommit={(value) => typeDegrees({ [name]: value })}
    />
  );
  return (
    <>
      {project.crs && (
        <div className="columns">
          <Button aria-pressed={isOnGrid} title={project.crs_name} onClick={() => setOnGrid(true)}>
            Project grid
          </Button>
          <Button aria-pressed={!isOnGrid} onClick={() => [setOnGrid(false), setTyped({}), setFault("")]}>
            Degrees
          </Button>
        </div>
      )}
      <div className="columns">
        {isOnGrid
          ? [onGrid("x", "Easting"), onGrid("y", "Northing")]
          : [inDegrees("longitude", "Longitude", 180), inDegrees("latitude", "Latitude", 90)]}
      </div>
      {fault && (
        <p className="small field-error" role="alert">
          {fault}
        </p>
      )}
      <div className="columns">
        <NumberField
          name="level"
          label={`Level (${units.symbol})`}
          hint="Above sea level."
          value={draft.level / units.size}
          digits={3}
          min={-40_000}
          max={40_000}
          onCommit={(level) => [changeDraft({ level: level * units.size }), follow()]}
        />
        <NumberField
          name="turn"
          label="Turn (°)"
          hint={`Of its x axis, anticlockwise from ${isOnGrid ? "grid" : "true"} east.`}
          value={wrapped(draft.turn - east)}
          digits={3}
          onCommit={(turn) => changeDraft({ turn: wrapped(turn + east) })}
        />
      </div>
    </>
  );
}
