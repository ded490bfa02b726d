import { Marker } from "../../scene/Marker";
import { wrapped, type Position } from "../../scene/positions";
import { Trace } from "../../scene/Trace";
import { useSketch } from "../ground/sketch";
import { useProject } from "../project/context";
import { useSelected } from "../project/view";
import { useMeasuring } from "./MeasureDetails";
import { legsOf } from "./measures";

export function MeasureScene() {
  const [{ units }, { mode }, points] = [useProject(), useMeasuring(), useSketch((sketch) => sketch.points)];
  if (!useSelected("measure")) return null;
  const way = {
    height: plumbed(points),
    area: [...points, ...points.slice(0, points.length > 2 ? 1 : 0)],
    distance: points,
  }[mode];
  return (
    <>
      <Trace points={way} isClosed={mode === "area"} />
      {points.map((position, index) => (
        <Marker key={index} position={position}>
          <span className="sketch-pin" />
        </Marker>
      ))}
      {legsOf(way).map(({ length }, index) => (
        <Marker key={index} position={between(way[index] as Position, way[index + 1] as Position)}>
          <span className="tag floating small number">{units.length(length)}</span>
        </Marker>
      ))}
    </>
  );
}

/** From the lower of the first and the last point straight up, and then level to the other. */
function plumbed(points: Position[]): Position[] {
  const [low, high] = [...points.slice(0, 1), ...points.slice(1).slice(-1)].sort(
    (a, b) => a.height - b.height,
  );
  return low && high ? [low, { ...low, height: high.height, drop: high.drop }, high] : [];
}

function between(a: Position, b: Position): Position {
  return {
    longitude: a.longitude + wrapped(b.longitude - a.longitude) / 2,
    latitude: (a.latitude + b.latitude) / 2,
    height: (a.height + b.height) / 2,
    drop: ((a.drop ?? 0) + (b.drop ?? 0)) / 2,
  };
}
