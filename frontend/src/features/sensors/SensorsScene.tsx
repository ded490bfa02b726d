import type { Sensor } from "../../api/types";
import { useCut } from "../../scene/context";
import { keeps } from "../../scene/cuts";
import { Marker } from "../../scene/Marker";
import { positionOf } from "../../scene/positions";
import { measured } from "../../ui/format";
import { useSeverities } from "../alarms/queries";
import { select, useSelected, useShown } from "../project/view";
import { KIND_ICONS } from "./kinds";
import { useLatest } from "./live";
import { useSensors } from "./queries";

export function SensorsScene() {
  const { data: sensors = [] } = useSensors();
  return useShown("sensors") && sensors.map((sensor) => <SensorPin key={sensor.id} sensor={sensor} />);
}

export function SensorPin({ sensor }: { sensor: Sensor }) {
  const latest = useLatest(sensor);
  const isSelected = useSelected("sensor")?.id === sensor.id;
  const severity = useSeverities().get(sensor.id);
  const position = positionOf(sensor);
  const Icon = KIND_ICONS[sensor.kind];
  const cut = useCut();
  if (!position || !keeps(cut, position)) return null;
  const value = latest ? ` ${measured(latest.value, sensor.unit, 3)}` : "";
  return (
    <Marker position={position}>
      <button
        type="button"
        className={`pin ${severity ?? (latest?.isFresh ? "live" : "")}`}
        aria-label={`Sensor ${sensor.code}${value}${severity ? `, ${severity}` : ""}`}
        aria-pressed={isSelected}
        onClick={() => select({ kind: "sensor", id: sensor.id })}
      >
        <Icon aria-hidden />
        <span className="floating small number">
          <strong>{sensor.code}</strong>
          {value}
        </span>
      </button>
    </Marker>
  );
}
