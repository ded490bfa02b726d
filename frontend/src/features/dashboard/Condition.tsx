import { CircleCheck, CircleHelp, CloudOff } from "lucide-react";
import type { Sensor } from "../../api/types";
import { DialogButton } from "../../ui/Dialog";
import { counted, fixed } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { AlarmCard } from "../alarms/AlarmCard";
import { AlarmMark } from "../alarms/AlarmMark";
import { byUrgency, useAllLimits, useOpenAlarms } from "../alarms/queries";
import { useDetectors, useProgress } from "../analysis/queries";
import { useLive } from "../sensors/live";

const MOST_NAMED = 3;

/** It calls a structure well only on the word of live sensors that have limits. */
export function Condition({ sensors, isConnected }: { sensors: Sensor[]; isConnected: boolean }) {
  const sensorOf = (id: string) => sensors.find((each) => each.id === id);
  const [alarms, live, limits] = [useOpenAlarms(), useLive(sensors), useAllLimits()];
  const open = (alarms ?? []).filter(({ sensor }) => sensorOf(sensor)).toSorted(byUrgency);
  const on = open.filter(({ cleared_at }) => !cleared_at);
  const watched = live.filter((id) => limits.some(({ sensor }) => sensor === id));
  const doubts = useDetectors().filter(({ score, remark }) => remark && sensorOf(score));
  useProgress();

  function verdict() {
    if (!isConnected || !alarms)
      return ["unknown", <CloudOff key="" />, "Connecting. Values may be old."] as const;
    if (on[0]) return [on[0].severity, <AlarmMark key="" {...on[0]} />, counted(on.length, "alarm")] as const;
    if (watched.length) return ["well", <CircleCheck key="" className="good" />, "Within limits"] as const;
    const words = live.length ? "No live sensor has a limit" : "No sensor is live";
    return ["unknown", <CircleHelp key="" />, words] as const;
  }
  const [state, mark, words] = verdict();

  return (
    <section className={`condition card row wrap ${state}`} aria-label="Condition">
      <strong className="row" role="status">
        {mark} {words}
      </strong>
      <span className="muted">
        {fixed(live.length)} of {counted(sensors.length, "sensor")} live, {fixed(watched.length)} with limits
      </span>
      <span className="grow" />
      {open.slice(0, MOST_NAMED).map((alarm) => (
        <DialogButton key={alarm.id} label={`${alarm.cleared_at ? "Cleared: " : ""}${alarm.title}`}>
          {() => <AlarmCard alarm={alarm} unit={sensorOf(alarm.sensor)?.unit ?? ""} />}
        </DialogButton>
      ))}
      {open.length > MOST_NAMED && <span className="muted">and {fixed(open.length - MOST_NAMED)} more</span>}
      {doubts.map(({ id, name, remark }) => (
        <Notice key={id} severity="info">
          {name}: {remark}
        </Notice>
      ))}
    </section>
  );
}
