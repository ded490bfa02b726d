import { fixed, moment } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { useProject } from "../project/context";
import { select } from "../project/view";
import { AlarmMark } from "./AlarmMark";
import { useAlarmHistory } from "./queries";

/** The latest alarms of one sensor, or of all. */
export function AlarmHistory({ sensor, onChoose }: { sensor?: string; onChoose?(): void }) {
  const { project } = useProject();
  return (
    <Loaded query={useAlarmHistory(sensor, sensor ? 20 : 500)}>
      {({ count, results }) => (
        <>
          <ul className="choices tall">
            {results.map((alarm) => (
              <li key={alarm.id}>
                <button
                  type="button"
                  className="row"
                  onClick={() => [
                    select({ kind: "sensor", id: alarm.sensor, alarm: alarm.id }),
                    onChoose?.(),
                  ]}
                >
                  <AlarmMark {...alarm} />
                  <span className="grow clipped">{sensor ? alarm.wording : alarm.title}</span>
                  <span className="small muted number">{moment(alarm.raised_at, project.time_zone)}</span>
                </button>
              </li>
            ))}
          </ul>
          {!count && (
            <p className="muted">{sensor ? "None yet." : "None yet. Select a sensor to give it limits."}</p>
          )}
          {count > results.length && (
            <p className="small muted">{`The latest ${results.length} of ${fixed(count)}`}</p>
          )}
        </>
      )}
    </Loaded>
  );
}
