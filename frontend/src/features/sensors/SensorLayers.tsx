import "./sensors.css";
import { Gauge, Plus } from "lucide-react";
import { useLocation } from "wouter";
import type { Sensor } from "../../api/types";
import { IconButton } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { fixed, measured, MISSING } from "../../ui/format";
import { AlarmMark } from "../alarms/AlarmMark";
import { useSeverities } from "../alarms/queries";
import { AddFiles } from "../imports/AddFiles";
import { useProject } from "../project/context";
import { LayerGroup, LayerRow } from "../project/LayerRow";
import { select, setShown, useSelected, useShown } from "../project/view";
import { useLatest } from "./live";
import { titleOf, useSensors } from "./queries";
import { SensorForm } from "./SensorForm";

export function SensorLayers() {
  const [{ project, canEdit }, [, navigate]] = [useProject(), useLocation()];
  const { data: sensors = [] } = useSensors();
  const isShown = useShown("sensors");
  const add = canEdit && (
    <DialogButton iconOnly icon={Plus} label="Add a sensor">
      {(close) => (
        <>
          <SensorForm onDone={close} />
          <p className="small muted">
            Or add many from a table with the column <code>code</code>, and any of name, kind, unit, x, y,
            level, element (a GlobalId), scale, offset and baseline.
          </p>
          <div onChange={close}>
            <AddFiles label="Import a list" kind="sensors" />
          </div>
        </>
      )}
    </DialogButton>
  );
  return (
    <LayerGroup
      title="Sensors"
      action={
        <>
          {sensors.length > 0 && (
            <IconButton
              icon={Gauge}
              label="Open the dashboard"
              onClick={() => navigate(`/projects/${project.id}/dashboard`)}
            />
          )}
          {add}
        </>
      }
    >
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
      name={titleOf(sensor)}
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
