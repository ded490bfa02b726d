import "./sensors.css";
import { Plus } from "lucide-react";
import type { Sensor } from "../../api/types";
import { DialogButton } from "../../ui/Dialog";
import { fixed, measured, MISSING } from "../../ui/format";
import { AlarmMark } from "../alarms/AlarmMark";
import { useSeverities } from "../alarms/queries";
import { useProject } from "../project/context";
import { LayerGroup, LayerRow } from "../project/LayerRow";
import { select, setShown, useSelected, useShown } from "../project/view";
import { useLatest } from "./live";
import { useSensors } from "./queries";
import { SensorForm } from "./SensorForm";

export function SensorLayers() {
  const { canEdit } = useProject();
  const { data: sensors = [] } = useSensors();
  const isShown = useShown("sensors");
  const add = canEdit && (
    <DialogButton iconOnly icon={Plus} label="Add a sensor">
      {(close) => <SensorForm onDone={close} />}
    </DialogButton>
  );
  return (
    <LayerGroup title="Sensors" action={add}>
      {sensors.length ? (
        <LayerRow
          name="Markers"
          shownAs="sensors"
          note={`${fixed(sensors.filter(({ location }) => location).length)} of ${fixed(sensors.length)} placed`}
          onSelect={() => setShown("sensors", !isShown)}
        />
      ) : (
        <li className="layer-hint muted">
          None yet.{canEdit && " Add one, or drop a logger's CSV file here."}
        </li>
      )}
      {sensors.map((sensor) => (
        <SensorRow key={sensor.id} sensor={sensor} />
      ))}
    </LayerGroup>
  );
}

export function SensorRow({ sensor }: { sensor: Sensor }) {
  const [latest, severity] = [useLatest(sensor), useSeverities().get(sensor.id)];
  return (
    <LayerRow
      name={sensor.name || sensor.code}
      mark={
        severity ? (
          <AlarmMark severity={severity} />
        ) : (
          <span
            className={`dot ${latest?.isFresh ? "on" : ""}`}
            role="img"
            aria-label={latest?.isFresh ? "Live" : "Quiet"}
          />
        )
      }
      note={latest ? measured(latest.value, sensor.unit, 3) : MISSING}
      isSelected={useSelected("sensor")?.id === sensor.id}
      onSelect={() => select({ kind: "sensor", id: sensor.id })}
    />
  );
}
