import "./analysis.css";
import { useState } from "react";
import { moment } from "../../ui/format";
import { Segments } from "../../ui/Segments";
import { useProject } from "../project/context";
import { Cycles } from "./Cycles";
import { Modes } from "./Modes";
import { NewDetector } from "./NewDetector";
import { Pairs } from "./Pairs";
import type { Subject } from "./queries";
import { Spectrum } from "./Spectrum";
import { Trend } from "./Trend";

const PAGES = {
  spectrum: Spectrum,
  modes: Modes,
  cycles: Cycles,
  trend: Trend,
  pairs: Pairs,
  warning: NewDetector,
};
const NAMES = {
  spectrum: "Spectrum",
  modes: "Modes",
  cycles: "Fatigue cycles",
  trend: "Trend",
  pairs: "Against another",
  warning: "Early warning",
};
const FIRST: Record<string, keyof typeof PAGES> = { acceleration: "spectrum", strain: "cycles" };

export function Analysis({ sensor, partner, period: moving }: Subject) {
  const zone = useProject().project.time_zone;
  // A live chart moves on with every reading.
  const [period] = useState(moving);
  const [open, setOpen] = useState(partner ? "pairs" : (FIRST[sensor.kind] ?? "trend"));
  const Page = PAGES[open];
  return (
    <div className="analysis stack">
      <Segments label="Analysis" choices={NAMES} value={open} onChange={setOpen} />
      <p className="small muted" hidden={open === "warning"}>
        The chart's period: from {period.start ? moment(period.start, zone) : "the first reading"} to{" "}
        {period.end ? moment(period.end, zone) : "the latest"}.
      </p>
      <Page sensor={sensor} partner={partner} period={period} />
    </div>
  );
}
