import { Map, Palette } from "lucide-react";
import { api } from "../../api/client";
import type { Stratum } from "../../api/types";
import { DialogButton } from "../../ui/Dialog";
import { Facts } from "../../ui/Facts";
import { Field, Form } from "../../ui/Form";
import { counted, measured, titled } from "../../ui/format";
import { useBoreholes, useUnits } from "../boreholes/queries";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import { select } from "../project/view";
import { MapSheet } from "./MapSheet";
import { useStrata } from "./queries";

const MOST_MASSES = 100;

/** `massId` is that of one of its solids. */
export function StratumDetails({ name, massId }: { name: string; massId?: string }) {
  const { units, canEdit, row, change } = useProject();
  const stratum = useStrata().data?.find((each) => each.name === name);
  const unit = useUnits().data?.find(({ code }) => code === name);
  if (!stratum) return null;
  const mass =
    stratum.masses.length > 1 || stratum.masses[0]?.host
      ? stratum.masses.find(({ id }) => id === massId)
      : undefined;
  const tested = stratum.statistics.filter(({ count }) => count);
  const recolour = (id: string, colour: string) =>
    change("unit", api.PATCH("/api/v1/projects/{project_id}/units/{id}/", { ...row(id), body: { colour } }));
  return (
    <Details kind={mass ? titled(mass.kind) : "Stratum"} title={mass?.name ?? name}>
      {mass && (
        <Facts
          facts={[
            ["Volume", units.volume(mass.volume_m3)],
            ["Highest level", units.length(mass.top_level)],
            ["Lowest level", units.length(mass.base_level)],
            ["Cut out of", mass.host],
            ["Met in", mass.holes.join(", ")],
          ]}
        />
      )}
      <Facts
        title={mass && `All of ${name}`}
        facts={[
          ["Volume", units.volume(stratum.volume_m3)],
          ["Area in plan", units.area(stratum.area_m2)],
          ["Mean thickness", units.length(stratum.volume_m3 / stratum.area_m2)],
          ["Greatest thickness", units.length(stratum.max_thickness_m)],
          ["Least depth", units.length(stratum.least_depth_m)],
          ["Greatest depth", units.length(stratum.greatest_depth_m)],
          ["Highest level", units.length(stratum.top_level)],
          ["Lowest level", units.length(stratum.base_level)],
        ]}
      />
      <div className="row wrap">
        <DialogButton wide="full" icon={Map} label="Map it" title="Maps">
          {() => <MapSheet first={name} />}
        </DialogButton>
        {canEdit && unit && (
          <DialogButton icon={Palette} label="Change colour">
            {(close) => (
              <Form submit="Save" onSubmit={(text) => recolour(unit.id, text("colour")).then(close)}>
                <Field name="colour" label={`Colour of ${name}`} type="color" defaultValue={unit.colour} />
              </Form>
            )}
          </DialogButton>
        )}
      </div>
      {tested.length > 0 && (
        <Facts
          title="Tests: median and range"
          facts={tested.map(({ title, unit, count, least, median, greatest }) => [
            title,
            <>
              {measured(Number(median), unit, 3)}
              <div className="small muted">
                {measured(Number(least), "", 3)} to {measured(Number(greatest), "", 3)},{" "}
                {counted(count, "test")}
              </div>
            </>,
          ])}
        />
      )}
      {stratum.masses.length > 1 && <Masses stratum={stratum} />}
      <Holes unit={name} />
    </Details>
  );
}

function Masses({ stratum: { name, masses } }: { stratum: Stratum }) {
  const { units } = useProject();
  const largest = masses.toSorted((a, b) => b.volume_m3 - a.volume_m3).slice(0, MOST_MASSES);
  return (
    <section className="stack tight">
      <h3>{counted(masses.length, "mass", "masses")}</h3>
      <ul>
        {largest.map(({ id, name: own, volume_m3 }) => (
          <li key={id} className="layer-row">
            <button
              type="button"
              className="row grow"
              onClick={() => select({ kind: "stratum", name, massId: id })}
            >
              <span className="grow clipped">{own}</span>
              <span className="small muted number">{units.volume(volume_m3)}</span>
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

/** The boreholes that meet a unit, and at what depths. */
function Holes({ unit }: { unit: string }) {
  const [{ units }, { data: holes = [] }] = [useProject(), useBoreholes()];
  const met = holes.flatMap(({ name, intervals }) => {
    const own = intervals.filter(({ model_unit }) => model_unit === unit);
    return own[0] ? { name, top: own[0].top, base: own.at(-1)?.base ?? 0 } : [];
  });
  if (!met.length) return null;
  return (
    <section className="stack tight">
      <h3>Met in {counted(met.length, "borehole")}</h3>
      <ul className="choices">
        {met.map(({ name, top, base }) => (
          <li key={name}>
            <button type="button" className="row" onClick={() => select({ kind: "borehole", name, top })}>
              <span className="grow clipped">{name}</span>
              <span className="small muted number">{`${units.length(top)} to ${units.length(base)}`}</span>
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}
