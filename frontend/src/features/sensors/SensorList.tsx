import { Link } from "wouter";
import { useProject } from "../project/context";
import { useSensors } from "./queries";
import { SensorRow } from "./SensorLayers";

/** The sensors on a structure, or on one of its elements, if it has any. */
export function SensorList({ assetId, globalId }: { assetId: string; globalId?: string }) {
  const [{ project }, { data: sensors = [] }] = [useProject(), useSensors()];
  const own = sensors.filter(({ asset, element }) => asset === assetId && (globalId ?? element) === element);
  if (!own.length) return null;
  return (
    <section className="stack tight">
      <div className="row">
        <h3 className="grow">Sensors</h3>
        <Link href={`/projects/${project.id}/assets/${assetId}/dashboard`}>Dashboard</Link>
      </div>
      <ul>
        {own.map((sensor) => (
          <SensorRow key={sensor.id} sensor={sensor} />
        ))}
      </ul>
    </section>
  );
}
