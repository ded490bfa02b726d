import { api } from "../../api/client";
import { Facts, type Fact } from "../../ui/Facts";
import { measured, moment } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { token } from "../../ui/theme";
import { useProject } from "../project/context";
import { againstTime } from "../sensors/timeAxis";
import { axis, Plot } from "./Plot";
import { ANALYSES, useAnalysis, type Subject } from "./queries";

export function Trend({ sensor: { id, unit }, period }: Subject) {
  const zone = useProject().project.time_zone;
  const query = useAnalysis("trend", { sensor: id, ...period }, (init) =>
    api.POST(`${ANALYSES}trend/`, init),
  );
  const when = (time: string | null) => (time ? moment(time, zone) : "over a century ahead");
  return (
    <Loaded query={query}>
      {(found) => (
        <>
          <Facts
            facts={[
              [
                "Change a day",
                `${measured(found.per_day, "", 3)} ± ${measured(found.margin_per_day, unit, 2)}, at 95%`,
              ],
              ...found.projections.map((each): Fact => [
                `Would be ${each.wording}`,
                `${when(each.likely_at)} (${when(each.earliest_at)} to ${when(each.latest_at)})`,
              ]),
            ]}
          />
          <Plot
            label="Trend"
            of={found}
            make={() => [
              {
                ...againstTime(zone, axis(`Mean${unit && ` (${unit})`}`, 60)),
                series: [
                  {},
                  { stroke: token("accent"), width: 1.25 },
                  { stroke: token("text"), dash: [6, 4], points: { show: false } },
                ],
              },
              [found.times, found.values, found.fitted],
            ]}
          />
          <p className="small muted">
            {Math.abs(found.per_day) > found.margin_per_day
              ? "The line follows the mean, so peaks would pass a limit sooner. Within a year, a season can look like a trend."
              : "No trend stands out from the scatter in this period."}
          </p>
        </>
      )}
    </Loaded>
  );
}
