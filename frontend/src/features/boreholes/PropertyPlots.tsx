import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { answer, api } from "../../api/client";
import { Field } from "../../ui/Form";
import { fixed, measured, MISSING } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { useProject } from "../project/context";
import { DepthPlot } from "./DepthPlot";
import { useColours } from "./queries";

const NUMBERS = {
  least: "Least",
  median: "Median",
  mean: "Mean",
  greatest: "Greatest",
  deviation: "Std dev.",
} as const;

function shown(value: number | null): string {
  if (value === null) return MISSING;
  return value !== 0 && Math.abs(value) < 0.001 ? value.toExponential(1) : measured(value, "", 3);
}

/** One property at a time: its statistics in each unit, and its results against depth. */
export function PropertyPlots() {
  const { project, path } = useProject();
  const colours = useColours();
  const [chosen, choose] = useState("");
  const [stratum, setStratum] = useState<string | null>(null);
  const [byLevel, setByLevel] = useState(false);
  const statistics = useQuery({
    queryKey: [project.id, "borehole", "statistics"],
    queryFn: () => answer(api.GET("/api/v1/projects/{project_id}/properties/", { params: { path } })),
  });
  const titleOf = ({ title, unit }: { title: string; unit: string }) => (unit ? `${title} (${unit})` : title);
  const first = statistics.data?.find((each) => titleOf(each) === chosen) ?? statistics.data?.[0];
  const query = { name: first?.name, unit: first?.unit };
  const results = useQuery({
    queryKey: [project.id, "borehole", "results", query],
    queryFn: () =>
      answer(api.GET("/api/v1/projects/{project_id}/properties/results/", { params: { path, query } })),
    enabled: Boolean(first),
  });
  if (!first) {
    return (
      <Loaded query={statistics}>
        {() => <p className="muted">No hole has a test yet. Import some, or type them into a hole.</p>}
      </Loaded>
    );
  }
  const rows = statistics.data?.filter((each) => titleOf(each) === titleOf(first)) ?? [];
  const titles = Object.fromEntries(statistics.data?.map((each) => [titleOf(each), titleOf(each)]) ?? []);
  return (
    <div className="halves">
      <div className="stack">
        <div className="columns">
          <Field
            name="property"
            label="Property"
            choices={titles}
            onChoose={(title) => [choose(title), setStratum(null)]}
          />
          <Field
            name="against"
            label="Against"
            choices={["depth", "level"]}
            onChoose={(axis) => setByLevel(axis === "level")}
          />
        </div>
        <div className="scrolling">
          <table className="table clickable">
            <thead>
              <tr>
                <th>Unit</th>
                {["Tests", ...Object.values(NUMBERS)].map((title) => (
                  <th key={title} className="number">
                    {title}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((each) => (
                <tr
                  key={each.stratum}
                  aria-current={each.stratum === stratum}
                  onClick={() => setStratum(each.stratum === stratum ? null : each.stratum)}
                >
                  <th>
                    <button type="button" aria-pressed={each.stratum === stratum}>
                      <span className="swatch" style={{ background: colours.get(each.stratum) }} />
                      &nbsp;{each.stratum || "No unit"}
                    </button>
                  </th>
                  <td className="number">
                    {fixed(each.count)}
                    {each.refusals > 0 && ` + ${fixed(each.refusals)}`}
                  </td>
                  {Object.keys(NUMBERS).map((key) => (
                    <td key={key} className="number">
                      {shown(each[key as keyof typeof NUMBERS])}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
        <p className="small muted">
          Choose a unit to plot it alone.{" "}
          {rows.some(({ refusals }) => refusals) &&
            "Refusals are counted after the +, drawn as arrows, and left out of the statistics."}
        </p>
      </div>
      <Loaded query={results}>
        {(all) => (
          <DepthPlot
            results={all.filter((each) => stratum === null || each.stratum === stratum)}
            title={titleOf(first)}
            byLevel={byLevel}
            isLogarithmic={first.name === "permeability"}
          />
        )}
      </Loaded>
    </div>
  );
}
