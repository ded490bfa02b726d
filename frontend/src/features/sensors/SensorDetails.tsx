import { Crosshair, Pencil } from "lucide-react";
import { api } from "../../api/client";
import type { Sensor } from "../../api/types";
import { Button } from "../../ui/Button";
import { DeleteButton } from "../../ui/DeleteButton";
import { DialogButton } from "../../ui/Dialog";
import { Facts } from "../../ui/Facts";
import { counted, measured, moment, titled } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { AlarmCard } from "../alarms/AlarmCard";
import { AlarmHistory } from "../alarms/AlarmHistory";
import { Limits } from "../alarms/Limits";
import { useAlarm, useOpenAlarms } from "../alarms/queries";
import { Origin } from "../analysis/Followers";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import { select, useSelected, useView } from "../project/view";
import { useElement } from "../structures/queries";
import { useLatest } from "./live";
import { ONE_SENSOR, titleOf, useSensors } from "./queries";
import { SensorForm } from "./SensorForm";

const MOST_CARDS = 3;

export function SensorDetails({ id }: { id: string }) {
  const sensor = useSensors().data?.find((each) => each.id === id);
  return sensor ? <Known sensor={sensor} /> : null;
}

function Known({ sensor }: { sensor: Sensor }) {
  const { project, units, canEdit, row, change } = useProject();
  const isPlacing = useView((view) => view.placing === sensor.id);
  const element = useElement(sensor.asset, sensor.element).data;
  const latest = useLatest(sensor);
  const chosen = useAlarm(useSelected("sensor")?.alarm);
  const open = (useOpenAlarms() ?? []).filter((alarm) => alarm.sensor === sensor.id);
  const title = titleOf(sensor);
  return (
    <Details kind="Sensor" title={title}>
      {[...(chosen ? [chosen] : []), ...open.filter(({ id }) => id !== chosen?.id)]
        .slice(0, MOST_CARDS)
        .map((alarm) => (
          <AlarmCard key={alarm.id} alarm={alarm} unit={sensor.unit} />
        ))}
      <Facts
        facts={[
          ["Code", sensor.code],
          ["Measures", `${titled(sensor.kind)}${sensor.unit && ` (${sensor.unit})`}`],
          [
            "Sits on",
            element && sensor.asset ? (
              <button
                type="button"
                className="link"
                onClick={() =>
                  select({ kind: "element", assetId: sensor.asset ?? "", globalId: sensor.element })
                }
              >
                {element.name || element.ifc_class}
              </button>
            ) : (
              sensor.element
            ),
          ],
          ["Level", sensor.location ? units.length(sensor.level) : "Not placed yet"],
          ["First reading", sensor.first_at && moment(sensor.first_at, project.time_zone)],
          ["Scale", sensor.scale === 1 ? "" : measured(sensor.scale ?? 1, "", 8)],
          ["Offset", sensor.offset ? measured(sensor.offset, sensor.unit, 8) : ""],
          ["Baseline", sensor.baseline_at && moment(sensor.baseline_at, project.time_zone)],
          ["Kept in full", sensor.keep_days && counted(sensor.keep_days, "day")],
        ]}
      />
      <Origin sensorId={sensor.id} />
      {!latest && (
        <Notice severity="info">
          It has no readings yet. Import a file with a column of this code, or send them through the{" "}
          <a href="/api/v1/docs/#/readings">API</a>.
        </Notice>
      )}
      {isPlacing && <Notice severity="info">Click the spot in the scene where it sits.</Notice>}
      {canEdit && (
        <div className="row wrap">
          <DialogButton icon={Pencil} label="Edit" title={`Edit ${title}`}>
            {(close) => <SensorForm sensor={sensor} onDone={close} />}
          </DialogButton>
          <Button
            icon={Crosshair}
            aria-pressed={isPlacing}
            onClick={() => useView.setState({ placing: isPlacing ? null : sensor.id })}
          >
            Place
          </Button>
          <DeleteButton
            what={title}
            onDelete={() => change("sensor", api.DELETE(ONE_SENSOR, row(sensor.id)))}
          />
        </div>
      )}
      <Limits sensor={sensor} />
      <section className="stack tight">
        <h3>Alarms</h3>
        <AlarmHistory sensor={sensor.id} />
      </section>
    </Details>
  );
}
