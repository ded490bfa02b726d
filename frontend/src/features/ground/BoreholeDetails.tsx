import "./ground.css";
import { Scan } from "lucide-react";
import { useState } from "react";
import { api } from "../../api/client";
import type { Borehole } from "../../api/types";
import { positionOf } from "../../scene/positions";
import { Button } from "../../ui/Button";
import { DeleteButton } from "../../ui/DeleteButton";
import { Facts, type Fact } from "../../ui/Facts";
import { fixed, inUnit } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { useProject } from "../project/context";
import { Details, Downloads } from "../project/Details";
import { select, zoomTo } from "../project/view";
import { useBoreholes, useGroundLayer, useUnits } from "./queries";

const MOST_LISTED = 200;

function depthOf(hole: Borehole): number {
  return Math.max(hole.depth ?? 0, ...hole.intervals.map(({ base }) => base));
}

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

export function BoreholeList() {
  const { units } = useProject();
  const { data: holes = [] } = useBoreholes();
  const [search, setSearch] = useState("");
  const found = holes.filter(({ name }) => name.toLowerCase().includes(search.trim().toLowerCase()));
  return (
    <Details kind="Ground" title="Boreholes">
      <Downloads layer={useGroundLayer("boreholes")} />
      <input
        type="search"
        aria-label="Find a borehole"
        placeholder="Find a borehole"
        onChange={(event) => setSearch(event.target.value)}
      />
      <ul className="choices">
        {found.slice(0, MOST_LISTED).map((hole) => (
          <li key={hole.id}>
            <button
              type="button"
              className="row"
              onClick={() => select({ kind: "borehole", name: hole.name })}
            >
              <span className="grow clipped">{hole.name}</span>
              <span className="muted number">
                {hole.location ? units.length(depthOf(hole)) : "No position"}
              </span>
            </button>
          </li>
        ))}
      </ul>
      <p className="small muted">
        Showing {fixed(Math.min(found.length, MOST_LISTED))} of {fixed(holes.length)}.
      </p>
    </Details>
  );
}

export function BoreholeDetails({ name, top }: { name: string; top?: number }) {
  const { units, canEdit, row, change } = useProject();
  const hole = useBoreholes().data?.find((each) => each.name === name);
  const colours = new Map(useUnits().data?.map(({ code, colour }) => [code, colour]));
  if (!hole) return null;
  const collar = positionOf(hole);
  const remove = () =>
    change("borehole", api.DELETE("/api/v1/projects/{project_id}/boreholes/{id}/", row(hole.id)));
  return (
    <Details kind="Borehole" title={name}>
      {!hole.location && (
        <Notice severity="warning">It has no position. Import a table with its id, x and y.</Notice>
      )}
      <Facts
        facts={[
          ...coordinates(hole),
          ["Ground level", units.length(hole.ground_level)],
          ["Depth", units.length(depthOf(hole))],
          ["Inclination", hole.inclination_deg && `${fixed(hole.inclination_deg)}° from level`],
          ["Azimuth", hole.azimuth_deg === null ? null : `${fixed(hole.azimuth_deg)}°`],
        ]}
      />
      <section className="stack tight">
        <h3>Log</h3>
        {!hole.intervals.length && (
          <p className="muted">Nothing is logged. Import a table of its intervals.</p>
        )}
        <ol className="log">
          {hole.intervals.map((interval, index) => (
            <li
              key={index}
              aria-current={interval.top === top}
              style={{ borderColor: colours.get(interval.unit) }}
            >
              <div className="row">
                <strong className="grow">{interval.unit || "No unit"}</strong>
                <span className="muted number">
                  {fixed(interval.top / units.size, 2)} – {units.length(interval.base)}
                </span>
              </div>
              <p className="small muted">{interval.description}</p>
            </li>
          ))}
        </ol>
      </section>
      <div className="row">
        {collar && (
          <Button
            icon={Scan}
            onClick={() => zoomTo([collar, { ...collar, height: collar.height - depthOf(hole) }])}
          >
            Zoom to
          </Button>
        )}
        {canEdit && <DeleteButton what={name} onDelete={remove} />}
      </div>
    </Details>
  );
}
