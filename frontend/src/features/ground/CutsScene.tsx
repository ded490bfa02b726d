import { useEffect, useMemo } from "react";
import { api } from "../../api/client";
import { Faces, type Face } from "../../scene/Faces";
import { Marker } from "../../scene/Marker";
import type { Position } from "../../scene/positions";
import { Trace } from "../../scene/Trace";
import { attempt } from "../../ui/Toasts";
import { select, useSelected, useView } from "../project/view";
import { MODEL, useAnswer, useTrust } from "./queries";
import { lineOf, useSketch } from "./sketch";

/** Fences, the slice, and what a tool has marked. */
export function CutsScene() {
  const { fences, sliceLevel } = useSketch();
  return (
    <>
      {fences.map((points, index) => (
        <Fence key={index} points={points} />
      ))}
      {sliceLevel !== null && <Slice level={sliceLevel} />}
      <Marks />
    </>
  );
}

function Fence({ points }: { points: Position[] }) {
  const body = { line: lineOf(points) };
  return (
    <Cut {...useAnswer(["fence", body], (address) => api.POST(`${MODEL}fence/`, { ...address, body }))} />
  );
}

function Slice({ level }: { level: number }) {
  const body = { level };
  return (
    <Cut {...useAnswer(["slice", body], (address) => api.POST(`${MODEL}slice/`, { ...address, body }))} />
  );
}

function Cut({ data, error }: { data?: Face[]; error: Error | null }) {
  const hidden = useView((view) => view.hidden);
  const faces = useMemo(() => data?.filter(({ unit }) => !hidden.has(`unit:${unit}`)) ?? [], [data, hidden]);
  useEffect(() => void (error && attempt(Promise.reject(error))), [error]);
  return <Faces faces={faces} onPick={(name) => select({ kind: "stratum", name })} />;
}

function Marks() {
  const tool = useSelected("tool")?.tool;
  const points = useSketch((sketch) => sketch.points);
  const places = useTrust(tool === "drill").data?.suggestions ?? [];
  if (!tool) return null;
  const ends = (index: number) => (index === 0 ? "A" : index === points.length - 1 && "B");
  return (
    <>
      <Trace points={points} isClosed={tool !== "section" && tool !== "corridor"} />
      {points.map((position, index) => (
        <Marker key={index} position={position}>
          <span className="sketch-pin">{tool === "section" && ends(index)}</span>
        </Marker>
      ))}
      {places.map(({ longitude, latitude, height_m: height }, index) => (
        <Marker key={index} position={{ longitude, latitude, height }}>
          <span className="sketch-pin">{index + 1}</span>
        </Marker>
      ))}
    </>
  );
}
