import { History, Pencil, Scan, ScrollText } from "lucide-react";
import { api } from "../../api/client";
import type { Borehole, BoreholeRecord } from "../../api/types";
import { Button } from "../../ui/Button";
import { DeleteButton } from "../../ui/DeleteButton";
import { DialogButton } from "../../ui/Dialog";
import { Facts, type Fact } from "../../ui/Facts";
import { counted, fixed, inUnit, withoutFlags } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { HolePhotos } from "../drafts/Photos";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import { HoleForm } from "./HoleForm";
import { HoleHistory } from "./HoleHistory";
import { IntervalList } from "./IntervalList";
import { LogSheets } from "./LogSheets";
import { depthOf, ONE_HOLE, useBoreholes, useRecord, zoomToHole } from "./queries";

const ESTIMATED: Record<string, string> = {
  terrain: "estimated from the terrain",
  neighbours: "estimated from its neighbours",
  assumed: "assumed",
};
const MOST_PROBLEMS = 4;

function coordinates({ x, y, crs_unit_m }: Borehole): Fact[] {
  if (x === null || y === null) return [];
  if (crs_unit_m === null) {
    return [
      ["Longitude", `${fixed(x, 6)}°`],
      ["Latitude", `${fixed(y, 6)}°`],
    ];
  }
  return [
    ["Easting", inUnit(crs_unit_m).length(x * crs_unit_m)],
    ["Northing", inUnit(crs_unit_m).length(y * crs_unit_m)],
  ];
}

export function BoreholeDetails({ name, top }: { name: string; top?: number }) {
  const hole = useBoreholes().data?.find((each) => each.name === name);
  return hole ? <Hole key={hole.id} hole={hole} top={top} /> : null;
}

function Hole({ hole, top }: { hole: Borehole; top?: number }) {
  const { units, canEdit, row, change } = useProject();
  const { data: record } = useRecord(hole.id);
  const { name, ground_level, estimated_level, level_source } = hole;
  const level = units.length(ground_level ?? estimated_level);
  return (
    <Details kind="Borehole" title={name}>
      <div className="row wrap">
        <DialogButton wide="full" look="primary" icon={ScrollText} label="Log" title={`Log of ${name}`}>
          {() => <LogSheets id={hole.id} name={name} />}
        </DialogButton>
        {canEdit && record && (
          <DialogButton wide="full" icon={Pencil} label="Edit" title={`Edit ${name}`}>
            {(close) => <HoleForm record={record} onDone={close} />}
          </DialogButton>
        )}
        <DialogButton iconOnly wide icon={History} label={`History of ${name}`}>
          {() => <HoleHistory id={hole.id} />}
        </DialogButton>
        {hole.location && (
          <Button icon={Scan} onClick={() => zoomToHole(hole)}>
            Zoom to
          </Button>
        )}
      </div>
      {!hole.location && <Notice severity="warning">It has no position, so it is not drawn.</Notice>}
      {record?.problems.slice(0, MOST_PROBLEMS).map(({ message }, index) => (
        <Notice key={index} severity="warning">
          {withoutFlags(message)}
        </Notice>
      ))}
      <Facts
        facts={[
          ...coordinates(hole),
          [
            "Ground level",
            ground_level === null && level_source ? `${level}, ${ESTIMATED[level_source]}` : level,
          ],
          ["Depth", units.length(depthOf(hole))],
          ["Inclination", hole.inclination_deg && `${fixed(hole.inclination_deg)}° from level`],
          ["Azimuth", hole.azimuth_deg === null ? null : `${fixed(hole.azimuth_deg)}°`],
          ["Method", hole.method],
          ["Dates", [...new Set([hole.start_date, hole.end_date])].filter(Boolean).join(" to ")],
          ["Contractor", hole.contractor],
          ["Logged by", hole.logged_by],
          ["Also has", record && contents(record)],
        ]}
      />
      <IntervalList intervals={hole.intervals} top={top} />
      <HolePhotos holeId={hole.id} />
      {record && Object.keys(record.extras).length > 0 && (
        <Facts title="Extra properties" facts={Object.entries(record.extras)} />
      )}
      <div className="row">
        {canEdit && (
          <DeleteButton what={name} onDelete={() => change("borehole", api.DELETE(ONE_HOLE, row(hole.id)))} />
        )}
      </div>
    </Details>
  );
}

function contents({ measurements, samples, water, survey }: BoreholeRecord): string {
  const counts = {
    "test result": measurements,
    sample: samples,
    "water observation": water,
    "survey station": survey,
  };
  return Object.entries(counts)
    .flatMap(([noun, list]) => (list.length ? counted(list.length, noun) : []))
    .join(", ");
}
