import { ArrowDown, ArrowUp, ChartScatter, FileOutput, MapPinOff, Plus, Tags, X } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import type { Borehole } from "../../api/types";
import { Button, IconButton } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { counted, fixed, MISSING } from "../../ui/format";
import { useProject } from "../project/context";
import { select, useSelected, useView } from "../project/view";
import { HoleExport } from "./HoleExport";
import { HoleForm } from "./HoleForm";
import { PropertyPlots } from "./PropertyPlots";
import { depthOf, useBoreholes, useColours, zoomToHole } from "./queries";
import { sorted, type Value } from "./sorting";
import { UnitsEditor } from "./UnitsEditor";

const AT_ONCE = 200;

function matches(hole: Borehole, search: string): boolean {
  const logged = hole.intervals.flatMap(({ unit, model_unit, description }) => [
    unit,
    model_unit,
    description,
  ]);
  const text = [hole.name, hole.method, hole.project, hole.contractor, hole.logged_by, ...logged]
    .join("\n")
    .toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}

/** A click on a row selects the hole in the scene, and a click there finds its row. */
export function BoreholeTable() {
  const isOpen = useView(({ hasTable, selection }) => hasTable && selection?.kind !== "sensor");
  return isOpen ? <Table /> : null;
}

function Table() {
  const { units, canEdit } = useProject();
  const { data: holes = [] } = useBoreholes();
  const colours = useColours();
  const selected = useSelected("borehole")?.name;
  const [search, setSearch] = useState("");
  const [[column, sign], setOrder] = useState<[number, 1 | -1]>([0, 1]);
  const [most, setMost] = useState(AT_ONCE);
  const current = useRef<HTMLTableRowElement>(null);
  useEffect(() => void current.current?.scrollIntoView({ block: "nearest" }), [selected]);

  const scaled = (metres: number | null) => (metres === null ? null : metres / units.size);
  const columns: [string, (hole: Borehole) => Value][] = [
    ["Name", (hole) => hole.name],
    ["x", (hole) => hole.x],
    ["y", (hole) => hole.y],
    [`Level (${units.symbol})`, (hole) => scaled(hole.ground_level ?? hole.estimated_level)],
    [`Depth (${units.symbol})`, (hole) => scaled(depthOf(hole))],
    ["Method", (hole) => hole.method],
    ["Started", (hole) => hole.start_date],
  ];
  const found = sorted(
    search ? holes.filter((hole) => matches(hole, search)) : holes,
    columns[column]?.[1] ?? (() => null),
    sign,
  );
  const shown = found.filter((hole, index) => index < most || hole.name === selected);
  const deepest = found.reduce((depth, hole) => Math.max(depth, depthOf(hole)), 1);
  const Arrow = sign > 0 ? ArrowUp : ArrowDown;
  const isNumber = (index: number) => index > 0 && index < 5;

  return (
    <section className="drawer hole-table floating" aria-label="Boreholes">
      <header className="row wrap">
        <h2>{counted(found.length, "borehole")}</h2>
        <input
          className="grow"
          type="search"
          aria-label="Find a borehole"
          placeholder="A name, unit or description"
          onChange={(event) => setSearch(event.target.value)}
        />
        {canEdit && (
          <DialogButton wide="full" icon={Plus} label="Add" title="Add a borehole">
            {(close) => <HoleForm onDone={close} />}
          </DialogButton>
        )}
        {canEdit && (
          <DialogButton wide="full" icon={Tags} label="Units" title="From logs to units">
            {(close) => <UnitsEditor onDone={close} />}
          </DialogButton>
        )}
        <DialogButton wide="full" icon={ChartScatter} label="Properties">
          {() => <PropertyPlots />}
        </DialogButton>
        <DialogButton icon={FileOutput} label="Export" title={`Export ${counted(found.length, "borehole")}`}>
          {(close) => (
            <HoleExport
              ids={search ? found.map(({ id }) => id) : []}
              isEmpty={!found.length}
              onDone={close}
            />
          )}
        </DialogButton>
        <IconButton icon={X} label="Close the table" onClick={() => useView.setState({ hasTable: false })} />
      </header>
      <div className="scrolling">
        {!holes.length && (
          <p className="centred muted">No boreholes yet. Drop their files here, or add one.</p>
        )}
        <table className="table clickable" hidden={!holes.length}>
          <thead>
            <tr>
              {columns.map(([title], index) => (
                <th
                  key={title}
                  className={isNumber(index) ? "number" : ""}
                  aria-sort={index !== column ? undefined : sign > 0 ? "ascending" : "descending"}
                >
                  <button
                    type="button"
                    onClick={() => setOrder([index, index === column && sign > 0 ? -1 : 1])}
                  >
                    {title} {index === column && <Arrow aria-hidden />}
                  </button>
                </th>
              ))}
              <th>Log</th>
            </tr>
          </thead>
          <tbody>
            {shown.map((hole) => (
              <tr
                key={hole.id}
                ref={hole.name === selected ? current : null}
                aria-current={hole.name === selected}
                onClick={() => select({ kind: "borehole", name: hole.name })}
                onDoubleClick={() => zoomToHole(hole)}
              >
                <th>
                  <button type="button">
                    {hole.name} {!hole.location && <MapPinOff className="warning" aria-label="No position" />}
                  </button>
                </th>
                {columns.slice(1).map(([title, valueOf], index) => {
                  const value = valueOf(hole);
                  const isEstimate = index === 2 && hole.ground_level === null && value !== null;
                  const digits = index < 2 && hole.crs_unit_m === null ? 6 : 2;
                  return (
                    <td
                      key={title}
                      className={isNumber(index + 1) ? "number" : ""}
                      title={isEstimate ? "Estimated" : undefined}
                    >
                      {isEstimate && "≈ "}
                      {typeof value === "number" ? fixed(value, digits) : value || MISSING}
                    </td>
                  );
                })}
                <td>
                  <Strip hole={hole} deepest={deepest} colours={colours} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        {found.length > most && (
          <Button look="quiet" onClick={() => setMost(Infinity)}>{`Show all ${fixed(found.length)}`}</Button>
        )}
      </div>
    </section>
  );
}

function Strip({
  hole,
  deepest,
  colours,
}: {
  hole: Borehole;
  deepest: number;
  colours: Map<string, string>;
}) {
  return (
    <div
      className="strip"
      role="img"
      aria-label={[...new Set(hole.intervals.map((each) => each.model_unit))].join(", ") || "No units"}
    >
      {hole.intervals.map(({ top, base, model_unit }, index) => (
        <span
          key={index}
          title={model_unit}
          style={{ width: `${(100 * (base - top)) / deepest}%`, background: colours.get(model_unit) }}
        />
      ))}
    </div>
  );
}
