import { LayerGroup, LayerRow } from "../project/LayerRow";
import { select, useSelected } from "../project/view";
import { AlarmMark } from "./AlarmMark";
import { byUrgency, useOpenAlarms } from "./queries";

const MOST_LISTED = 8;

export function AlarmLayers() {
  const [alarms = [], selected] = [useOpenAlarms(), useSelected("sensor")?.alarm];
  if (!alarms.length) return null;
  const gravestFirst = alarms.toSorted(byUrgency);
  return (
    <LayerGroup title="Open alarms">
      {gravestFirst.slice(0, MOST_LISTED).map((alarm) => (
        <LayerRow
          key={alarm.id}
          name={alarm.title}
          mark={<AlarmMark {...alarm} />}
          note={alarm.acknowledged_at && "Seen"}
          isSelected={alarm.id === selected}
          onSelect={() => select({ kind: "sensor", id: alarm.sensor, alarm: alarm.id })}
        />
      ))}
      {alarms.length > MOST_LISTED && (
        <li className="layer-hint muted">{alarms.length - MOST_LISTED} more are under Project, Alarms.</li>
      )}
    </LayerGroup>
  );
}
