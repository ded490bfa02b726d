import { AudioWaveform, Download, X } from "lucide-react";
import { useState, type ReactNode } from "react";
import { answer, api } from "../../api/client";
import { saveAs } from "../../api/download";
import type { Sensor } from "../../api/types";
import { Button, IconButton } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { measured, moment } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { attempt } from "../../ui/Toasts";
import { TONES, useLimits } from "../alarms/queries";
import { Analysis } from "../analysis/Analysis";
import { useProject } from "../project/context";
import { Chart, TRACE_TONES } from "./Chart";
import { EraseButton } from "./EraseButton";
import { paceOf, useLatest } from "./live";
import { ONE_SENSOR, titleOf, useSensors } from "./queries";
import { ReplayButton } from "./ReplayButton";
import { endsOf, isoTime, useSeries, type Period } from "./useSeries";

const MINUTE = { seconds: 60 };
const ALL = { seconds: Infinity };
const PERIODS = {
  "1 min": MINUTE,
  "1 h": { seconds: 3600 },
  "24 h": { seconds: 86_400 },
  "7 d": { seconds: 604_800 },
  All: ALL,
};
const SLOW_PACE_S = 1800;

export function Drawer({ sensor, bar, children }: { sensor: Sensor; bar: ReactNode; children: ReactNode }) {
  return (
    <section className="drawer floating" aria-label="Chart">
      <header className="row wrap">
        <h2 className="clipped">{titleOf(sensor)}</h2>
        {bar}
      </header>
      {children}
    </section>
  );
}

interface Props {
  sensor: Sensor;
  first?: Period;
  children?: ReactNode;
}

export function StoredChart({ sensor, first: wanted, children }: Props) {
  const { project, row } = useProject();
  const [latest, { data: all = [] }] = [useLatest(sensor), useSensors()];
  const isStreaming = latest && latest.age < 2 * MINUTE.seconds && paceOf(sensor) < SLOW_PACE_S;
  const [period, setPeriod] = useState<Period>(wanted ?? (isStreaming ? MINUTE : ALL));
  const [overlaid, setOverlaid] = useState<string[]>([]);
  const others = overlaid.flatMap((id) => all.find((each) => each.id === id) ?? []);
  const shown = [sensor, ...others];
  const ids = shown.map(({ id }) => id);
  const limits = useLimits(sensor.id).filter(({ kind }) => kind === "above" || kind === "below");
  const { query, series, isThinned } = useSeries(ids, period, latest?.time);
  const [first, last] = [series[0]?.times[0], series[0]?.times.at(-1)];
  const span = first !== undefined &&
    last !== undefined && { start: isoTime(first), end: isoTime(last + 0.001) };
  // The chart has only the peaks, so its ends need not be those of the period.
  const ends = endsOf(period, latest?.time);

  async function save() {
    for (const { id, code } of shown) {
      const asked = { params: { ...row(id).params, query: ends }, parseAs: "blob" as const };
      saveAs(await answer(api.GET(`${ONE_SENSOR}csv/`, asked)), `${code}.csv`);
    }
  }

  const bar = (
    <>
      <output className="reading number">{latest && measured(latest.value, sensor.unit)}</output>
      <span className="grow small muted clipped">
        {latest && moment(latest.time, project.time_zone)}
        {isThinned && " · Peaks shown; drag to zoom"}
      </span>
      {others.map((each, index) => (
        <Button
          key={each.id}
          look="quiet"
          icon={X}
          style={{ color: `var(--${TRACE_TONES[index + 1]})` }}
          aria-label={`Take ${titleOf(each)} off the chart`}
          onClick={() => setOverlaid(overlaid.filter((id) => id !== each.id))}
        >
          {titleOf(each)}
        </Button>
      ))}
      {shown.length < Math.min(TRACE_TONES.length, all.length) && (
        <select
          className="overlay-choice"
          aria-label="Overlay another sensor"
          value=""
          onChange={({ target }) => setOverlaid([...overlaid, target.value])}
        >
          <option value="">Overlay…</option>
          {all
            .filter(({ id }) => !ids.includes(id))
            .map((each) => (
              <option key={each.id} value={each.id}>
                {titleOf(each)}
              </option>
            ))}
        </select>
      )}
      <div className="periods" role="group" aria-label="Period before the latest reading">
        {Object.entries(PERIODS).map(([name, each]) => (
          <Button key={name} look="quiet" aria-pressed={period === each} onClick={() => setPeriod(each)}>
            {name}
          </Button>
        ))}
      </div>
      {children}
      {"from" in period && span && <EraseButton sensor={sensor} {...period} onDone={() => setPeriod(ALL)} />}
      {span && (
        <>
          <DialogButton wide icon={AudioWaveform} label="Analyse" title={`Analysis of ${titleOf(sensor)}`}>
            {() => <Analysis sensor={sensor} partner={others[0]} period={ends} />}
          </DialogButton>
          <ReplayButton span={{ sensors: [sensor.id], ...span }} />
          <IconButton icon={Download} label="Save this period as CSV" onClick={() => attempt(save())} />
        </>
      )}
    </>
  );
  return (
    <Drawer sensor={sensor} bar={bar}>
      <Loaded query={query}>
        {() => (
          <Chart
            traces={shown.map(({ code, unit }) => ({ name: code, unit }))}
            series={series}
            timeZone={project.time_zone}
            lines={limits.map(({ threshold, severity }) => ({ value: threshold, tone: TONES[severity] }))}
            onZoom={(from, to) => setPeriod({ from, to })}
          />
        )}
      </Loaded>
    </Drawer>
  );
}
