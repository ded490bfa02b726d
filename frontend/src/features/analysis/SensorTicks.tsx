import type { Sensor } from "../../api/types";

interface Props {
  label: string;
  sensors: Sensor[];
  ticked: string[];
  onChange(ticked: string[]): void;
}

export function SensorTicks({ label, sensors, ticked, onChange }: Props) {
  if (!sensors.length) return null;
  return (
    <div className="row wrap" role="group" aria-label={label}>
      <strong>{label}</strong>
      {sensors.map(({ id, code }) => (
        <label key={id} className="row">
          <input
            type="checkbox"
            checked={ticked.includes(id)}
            onChange={({ target }) =>
              onChange(target.checked ? [...ticked, id] : ticked.filter((each) => each !== id))
            }
          />
          {code}
        </label>
      ))}
    </div>
  );
}
