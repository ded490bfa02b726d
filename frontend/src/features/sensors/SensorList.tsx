import { useSensors } from "./queries";
import { SensorRow } from "./SensorLayers";

/** The sensors on a structure, or on one of its elements, if it has any. */
export function SensorList({ assetId, globalId }: { assetId: string; globalId?: string }) {
  const { data: sensors = [] } = useSensors();
  const own = sensors.filter(({ asset, element }) => asset === assetId && (globalId ?? element) === element);
  if (!own.length) return null;
  return (
    <section className="stack tight">
      <h3>Sensors</h3>
      <ul>
        {own.map((sensor) => (
          <SensorRow key={sensor.id} sensor={sensor} />
        ))}
      </ul>
    </section>
  );
}
