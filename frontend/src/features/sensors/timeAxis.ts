import uPlot from "uplot";
import { axisLook } from "../../ui/plot";
import { timeLabels } from "./timeLabels";

/** The options of a plot that has time along it, and `upright` as its other axes. */
export function againstTime(
  timeZone: string,
  ...upright: uPlot.Axis[]
): Pick<uPlot.Options, "tzDate" | "axes"> {
  return {
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), timeZone),
    axes: [
      {
        ...axisLook(),
        size: 26,
        space: 100,
        values: (_, ticks, __, ___, step) => timeLabels(ticks, step, timeZone),
      },
      ...upright.map((each) => ({ ...axisLook(), ...each })),
    ],
  };
}
