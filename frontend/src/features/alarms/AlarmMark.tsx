import { CircleCheck, OctagonAlert, TriangleAlert } from "lucide-react";
import type { Alarm } from "../../api/types";
import { titled } from "../../ui/format";

/** A shape as well as a colour, for readers who cannot tell amber from red. */
export function AlarmMark({ severity, cleared_at }: Pick<Alarm, "severity"> & Partial<Alarm>) {
  const Icon = cleared_at ? CircleCheck : severity === "critical" ? OctagonAlert : TriangleAlert;
  const tone = cleared_at ? "muted" : severity === "critical" ? "error" : "warning";
  return <Icon className={tone} role="img" aria-label={cleared_at ? "Cleared" : titled(severity)} />;
}
