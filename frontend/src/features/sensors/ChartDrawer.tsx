import "./sensors.css";
import { AudioWaveform, Download, Square } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { answer, api } from "../../api/client";
import { saveAs } from "../../api/download";
import type { Alarm, Replay, Sensor } from "../../api/types";
import { Button, IconButton } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { fixed, measured, moment } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { attempt } from "../../ui/Toasts";
import { useSession } from "../account/session";
import { TONES, useAlarm, useLimits } from "../alarms/queries";
import { Analysis } from "../analysis/Analysis";
import { useProject } from "../project/context";
import { useSelected } from "../project/view";
import { Chart } from "./Chart";
import { EraseButton } from "./EraseButton";
import { useLatest } from "./live";
import { ONE_SENSOR, useReplay, useSensors } from "./queries";
import { ReplayButton } from "./ReplayButton";
import { EMPTY, lastTime, merged } from "./series";
import { isoTime, useSeries, useStreamedSeries, type Period } from "./useSeries";

const ALARM_ROOM_S = 30;
const MINUTE = { seconds: 60 };
const ALL = { seconds: Infinity };
const PERIODS = {
  "1 min": MINUTE,
  "1 h": { seconds: 3600 },
  "24 h": { seconds: 86_400 },
  "7 d": { seconds: 604_800 },
  All: ALL,
};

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

function Drawer({ sensor, bar, children }: { sensor: Sensor; bar: ReactNode; children: ReactNode }) {
  return (
    <section className="drawer floating" aria-label="Chart">
      <header className="row wrap">
        <h2 className="clipped">{sensor.name || sensor.code}</h2>
        {bar}
      </header>
      {children}
    </section>
  );
}

function StoredChart({
  sensor,
  first: wanted,
  children,
}: {
  sensor: Sensor;
  first?: Period;
  children?: ReactNode;
}) {
  const { project, row } = useProject();
  const latest = useLatest(sensor);
  const [period, setPeriod] = useState<Period>(wanted ?? (latest?.isFresh ? MINUTE : ALL));
  const limits = useLimits(sensor.id).filter(({ kind }) => kind === "above" || kind === "below");
  const { query, series, isThinned } = useSeries(sensor.id, period, latest?.time);
  const [first, last] = [series.times[0], series.times.at(-1)];
  const span = first !== undefined &&
    last !== undefined && { start: isoTime(first), end: isoTime(last + 0.001) };

  // The chart has only the peaks, so its ends need not be those of the period.
  const from = "from" in period ? period.from : (latest?.time ?? 0) - period.seconds;
  const ends = {
    start: Number.isFinite(from) ? isoTime(from) : undefined,
    end: "to" in period ? isoTime(period.to) : undefined,
  };

  async function save() {
    const asked = { params: { ...row(sensor.id).params, query: ends }, parseAs: "blob" as const };
    saveAs(await answer(api.GET(`${ONE_SENSOR}csv/`, asked)), `${sensor.code}.csv`);
  }

  const bar = (
    <>
      <output className="reading number">{latest && measured(latest.value, sensor.unit)}</output>
      <span className="grow small muted clipped">
        {latest && moment(latest.time, project.time_zone)}
        {isThinned && " · Peaks shown; drag to zoom"}
      </span>
      <div className="periods" role="group" aria-label="Period before the latest reading">
        {Object.entries(PERIODS).map(([name, each]) => (
          <Button key={name} look="quiet" aria-pressed={period === each} onClick={() => setPeriod(each)}>
            {name}
          </Button>
        ))}
      </div>
      {children}
      {"from" in period && first !== undefined && (
        <EraseButton sensor={sensor} {...period} onDone={() => setPeriod(ALL)} />
      )}
      {span && (
        <DialogButton
          wide
          icon={AudioWaveform}
          label="Analyse"
          title={`Analysis of ${sensor.name || sensor.code}`}
        >
          {() => <Analysis sensor={sensor} period={ends} />}
        </DialogButton>
      )}
      {span && <ReplayButton span={{ sensors: [sensor.id], ...span }} />}
      {span && <IconButton icon={Download} label="Save this period as CSV" onClick={() => attempt(save())} />}
    </>
  );
  return (
    <Drawer sensor={sensor} bar={bar}>
      <Loaded query={query}>
        {() => (
          <Chart
            series={series}
            unit={sensor.unit}
            timeZone={project.time_zone}
            lines={limits.map(({ threshold, severity }) => ({ value: threshold, tone: TONES[severity] }))}
            onZoom={(from, to) => setPeriod({ from, to })}
          />
        )}
      </Loaded>
    </Drawer>
  );
}

function ReplayChart({ sensor, replay, children }: { sensor: Sensor; replay: Replay; children: ReactNode }) {
  const { project, canRecord, row, change } = useProject();
  const played = useStreamedSeries(sensor.id, replay.id);
  const series = useMemo(
    () => merged(played, EMPTY, lastTime(played) - MINUTE.seconds * replay.speed),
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
      <Chart series={series} unit={sensor.unit} timeZone={project.time_zone} />
    </Drawer>
  );
}
