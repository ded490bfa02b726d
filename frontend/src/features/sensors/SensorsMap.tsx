import { useMemo } from "react";
import { Shapes } from "../../map/Shapes";
import { TONES, useSeverities } from "../alarms/queries";
import { select, useSelected, useShown } from "../project/view";
import { useSensors } from "./queries";

export function SensorsMap() {
  const { data: sensors } = useSensors();
  const selected = useSelected("sensor")?.id;
  const severities = useSeverities();
  const pins = useMemo(
    () =>
      (sensors ?? []).flatMap(({ id, code, location }) => {
        const severity = severities.get(id);
        return location ? { id, name: code, geometry: location, colour: severity && TONES[severity] } : [];
      }),
    [sensors, severities],
  );
  if (!useShown("sensors")) return null;
  return (
    <Shapes
      shapes={pins}
      colour="accent"
      size={5}
      rank={9}
      selected={selected}
      onPick={(id) => select({ kind: "sensor", id })}
    />
  );
}
