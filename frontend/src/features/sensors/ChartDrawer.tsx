import "./sensors.css";
import { Square } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { api } from "../../api/client";
import type { Alarm, Replay, Sensor } from "../../api/types";
import { Button } from "../../ui/Button";
import { fixed, measured, moment } from "../../ui/format";
import { attempt } from "../../ui/Toasts";
import { useSession } from "../account/session";
import { useAlarm } from "../alarms/queries";
import { useProject } from "../project/context";
import { useSelected } from "../project/view";
import { Chart } from "./Chart";
import { useReplay, useSensors } from "./queries";
import { EMPTY, lastTime, merged } from "./series";
import { Drawer, StoredChart } from "./StoredChart";
import { useStreamedSeries, type Period } from "./useSeries";

const ALARM_ROOM_S = 30;
const REPLAY_SHOWN_S = 60;

export function ChartDrawer() {
  const selected = useSelected("sensor");
  const [{ data: sensors }, alarm] = [useSensors(), useAlarm(selected?.alarm)];
  const sensor = sensors?.find(({ id }) => id === selected?.id);
  if (!sensor) return null;
  return alarm ? (
    <StoredChart key={alarm.id} sensor={sensor} first={around(alarm)} />
  ) : (
    <SensorChart key={sensor.id} sensor={sensor} />
  );
}

/** From before it was raised until after it cleared. */
function around({ raised_at, cleared_at }: Alarm): Period {
  const [from, to] = [
    Date.parse(raised_at) / 1000,
    (cleared_at ? Date.parse(cleared_at) : Date.now()) / 1000,
  ];
  const room = Math.max((to - from) / 2, ALARM_ROOM_S);
  return { from: from - room, to: to + room };
}

function SensorChart({ sensor }: { sensor: Sensor }) {
  const { user } = useSession();
  const replay = useReplay(sensor.id);
  const [choices, setChoices] = useState<Record<string, boolean>>({});
  if (!replay) return <StoredChart sensor={sensor} />;
  const isWatching = choices[replay.id] ?? replay.created_by === user?.username;
  const toggle = (
    <Button onClick={() => setChoices({ [replay.id]: !isWatching })}>
      {isWatching ? "Show stored readings" : "Watch the replay"}
    </Button>
  );
  if (!isWatching) return <StoredChart sensor={sensor}>{toggle}</StoredChart>;
  return (
    <ReplayChart key={replay.id} sensor={sensor} replay={replay}>
      {toggle}
    </ReplayChart>
  );
}

function ReplayChart({ sensor, replay, children }: { sensor: Sensor; replay: Replay; children: ReactNode }) {
  const { project, canRecord, row, change } = useProject();
  const played = useStreamedSeries([sensor.id], replay.id)[sensor.id] ?? EMPTY;
  const series = useMemo(
    () => merged(played, EMPTY, lastTime(played) - REPLAY_SHOWN_S * replay.speed),
    [played, replay.speed],
  );
  const [time, value] = [series.times.at(-1), series.values.at(-1)];
  const stop = () =>
    change("replay", api.DELETE("/api/v1/projects/{project_id}/replays/{id}/", row(replay.id)));
  const bar = (
    <>
      <span className="badge replaying">Replay at {fixed(replay.speed, replay.speed < 1 ? 2 : 0)}×</span>
      <output className="reading number">{value !== undefined && measured(value, sensor.unit)}</output>
      <span className="grow small muted clipped">
        {time !== undefined && moment(time, project.time_zone)}
      </span>
      {children}
      {canRecord && (
        <Button icon={Square} onClick={() => attempt(stop())}>
          Stop
        </Button>
      )}
    </>
  );
  return (
    <Drawer sensor={sensor} bar={bar}>
      <Chart
        series={[series]}
        traces={[{ name: sensor.code, unit: sensor.unit }]}
        timeZone={project.time_zone}
      />
    </Drawer>
  );
}
