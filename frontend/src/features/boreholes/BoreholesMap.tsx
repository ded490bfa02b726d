import { useMemo } from "react";
import { Shapes } from "../../map/Shapes";
import { select, useSelected, useShown } from "../project/view";
import { useBoreholes } from "./queries";

export function BoreholesMap() {
  const { data: holes } = useBoreholes();
  const selected = useSelected("borehole")?.name;
  const collars = useMemo(
    () =>
      (holes ?? []).flatMap(({ name, location }) => (location ? { id: name, name, geometry: location } : [])),
    [holes],
  );
  if (!useShown("boreholes")) return null;
  return (
    <Shapes
      shapes={collars}
      colour="text"
      size={3}
      rank={8}
      selected={selected}
      onPick={(name) => select({ kind: "borehole", name })}
    />
  );
}
