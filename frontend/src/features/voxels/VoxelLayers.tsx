import { Plus } from "lucide-react";
import { IconButton } from "../../ui/Button";
import { fixed } from "../../ui/format";
import { useGroundModel } from "../ground/queries";
import { takeTool } from "../ground/sketch";
import { useProject } from "../project/context";
import { LayerGroup, LayerRow } from "../project/LayerRow";
import { select, useView } from "../project/view";
import { showVoxels } from "./look";
import { useRegions, useVoxelModel } from "./queries";

export function VoxelLayers() {
  const { canEdit } = useProject();
  const [ground, model, regions] = [useGroundModel(), useVoxelModel(), useRegions()];
  const selection = useView((view) => view.selection);
  if (!ground || !(canEdit || model)) return null;
  return (
    <LayerGroup
      title="Inside the ground"
      action={
        canEdit && (
          <IconButton icon={Plus} label="New inclusion or refinement" onClick={() => takeTool("region")} />
        )
      }
    >
      <LayerRow
        name="Voxels"
        shownAs={model && "voxels"}
        note={model ? fixed(model.count) : "None yet"}
        isSelected={selection?.kind === "voxels"}
        onSelect={() => (model ? showVoxels("voxels") : select({ kind: "voxels" }))}
      />
      {model && (
        <LayerRow
          isInner
          name="Suitability zones"
          isSelected={selection?.kind === "zones"}
          onSelect={() => showVoxels("zones")}
        />
      )}
      {regions.map(({ id, name, kind }) => (
        <LayerRow
          key={id}
          isInner
          name={name}
          note={kind}
          isSelected={selection?.kind === "region" && selection.id === id}
          onSelect={() => select({ kind: "region", id })}
        />
      ))}
    </LayerGroup>
  );
}
