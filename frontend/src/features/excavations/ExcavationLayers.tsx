import { Plus } from "lucide-react";
import { IconButton } from "../../ui/Button";
import { useGroundModel } from "../ground/queries";
import { takeTool } from "../ground/sketch";
import { useProject } from "../project/context";
import { LayerGroup, LayerRow } from "../project/LayerRow";
import { cornersOf, select, useSelected } from "../project/view";
import { useStructures } from "../structures/queries";
import { useExcavations } from "./queries";

export function ExcavationLayers() {
  const { canEdit } = useProject();
  const [excavations, ground, structures] = [useExcavations(), useGroundModel(), useStructures()];
  const selected = useSelected("excavation")?.id;
  const canAdd = canEdit && Boolean(ground);
  if (!canAdd && !excavations.length) return null;
  return (
    <LayerGroup
      title="Excavations"
      action={
        canAdd && <IconButton icon={Plus} label="New excavation" onClick={() => takeTool("excavation")} />
      }
    >
      {excavations.map(({ id, name, asset }) => {
        const layer = structures.find((each) => each.asset.id === asset)?.layer;
        return (
          <LayerRow
            key={id}
            name={name}
            shownAs={`asset:${asset}`}
            focus={layer && cornersOf(layer)}
            isSelected={selected === id}
            onSelect={() => select({ kind: "excavation", id })}
          />
        );
      })}
    </LayerGroup>
  );
}
