import type { Sensor } from "../../api/types";
import { ago, measured, MISSING } from "../../ui/format";
import { AlarmMark } from "../alarms/AlarmMark";
import { useSeverities } from "../alarms/queries";
import { select, useSelected } from "../project/view";
import { KIND_ICONS } from "../sensors/kinds";
import { useLatest } from "../sensors/live";
import { titleOf } from "../sensors/queries";
import { isoTime } from "../sensors/useSeries";

/** Their ids. */
export function useGravestFirst(sensors: Sensor[]): string[] {
  const severities = useSeverities();
  const rank = (id: string) => ["critical", "warning", undefined].indexOf(severities.get(id));
  return sensors.map(({ id }) => id).sort((a, b) => rank(a) - rank(b));
}

export function Tiles({ sensors }: { sensors: Sensor[] }) {
  const byId = new Map(sensors.map((each) => [each.id, each]));
  return (
    <ul className="tiles" aria-label="Sensors">
      {useGravestFirst(sensors).map((id) => (
        <Tile key={id} sensor={byId.get(id) as Sensor} />
      ))}
    </ul>
  );
}

function Tile({ sensor }: { sensor: Sensor }) {
  const [latest, severity] = [useLatest(sensor), useSeverities().get(sensor.id)];
  const Icon = KIND_ICONS[sensor.kind];
  return (
    <li>
      <button
        type="button"
        className={`card stack tight ${severity ?? ""}`}
        title={titleOf(sensor)}
        aria-pressed={useSelected("sensor")?.id === sensor.id}
        onClick={() => select({ kind: "sensor", id: sensor.id })}
      >
        <span className="row">
          {severity ? <AlarmMark severity={severity} /> : <Icon className="muted" aria-hidden />}
          <span className="clipped">{titleOf(sensor)}</span>
        </span>
        <span className={`value number clipped ${latest?.isFresh ? "" : "muted"}`}>
          {latest ? measured(latest.value) : MISSING} <small>{sensor.unit}</small>
        </span>
        <span className="row small muted">
          <span className={`dot ${latest?.isFresh ? "on" : ""}`} />
          {latest ? ago(isoTime(latest.time)) : "No readings"}
        </span>
      </button>
    </li>
  );
}
