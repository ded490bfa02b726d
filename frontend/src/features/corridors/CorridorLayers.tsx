import { Plus } from "lucide-react";
import { IconButton } from "../../ui/Button";
import { useDatumHeight, useGroundModel } from "../ground/queries";
import { takeTool } from "../ground/sketch";
import { useProject } from "../project/context";
import { LayerGroup, LayerRow } from "../project/LayerRow";
import { select, useSelected } from "../project/view";
import { axisOf, useCorridors } from "./queries";

export function CorridorLayers() {
  const { canEdit } = useProject();
  const [corridors, ground, datum] = [useCorridors(), useGroundModel(), useDatumHeight()];
  const selected = useSelected("corridor")?.id;
  if (!ground || !(canEdit || corridors.length)) return null;
  return (
    <LayerGroup
      title="Corridors"
      action={canEdit && <IconButton icon={Plus} label="New corridor" onClick={() => takeTool("corridor")} />}
    >
      {corridors.map((corridor) => (
        <LayerRow
          key={corridor.id}
          name={corridor.name}
          shownAs={`corridor:${corridor.id}`}
          focus={axisOf(corridor, datum)}
          isSelected={selected === corridor.id}
          onSelect={() => select({ kind: "corridor", id: corridor.id })}
        />
      ))}
    </LayerGroup>
  );
}
