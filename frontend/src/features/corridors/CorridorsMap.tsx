import { useMemo } from "react";
import { Shapes } from "../../map/Shapes";
import { select, useSelected, useView } from "../project/view";
import { useCorridors } from "./queries";

export function CorridorsMap() {
  const corridors = useCorridors();
  const hidden = useView((view) => view.hidden);
  const selected = useSelected("corridor")?.id;
  const ways = useMemo(
    () =>
      corridors.flatMap(({ id, name, line }) =>
        hidden.has(`corridor:${id}`) ? [] : { id, name, geometry: line },
      ),
    [corridors, hidden],
  );
  return (
    <Shapes
      shapes={ways}
      colour="warning"
      size={3}
      rank={6}
      selected={selected}
      onPick={(id) => select({ kind: "corridor", id })}
    />
  );
}
