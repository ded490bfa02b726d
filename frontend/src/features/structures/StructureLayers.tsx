import { MapPinOff } from "lucide-react";
import { fixed } from "../../ui/format";
import { useExcavations } from "../excavations/queries";
import { LayerGroup, LayerRow } from "../project/LayerRow";
import { cornersOf, select, useSelected } from "../project/view";
import { needsPosition, useStructures } from "./queries";

export function StructureLayers() {
  const pits = useExcavations().map(({ asset }) => asset);
  const structures = useStructures().filter(({ asset }) => !pits.includes(asset.id));
  const selected = useSelected("asset");
  if (!structures.length) return null;
  return (
    <LayerGroup title="Structures">
      {structures.map(({ asset, layer }) => (
        <LayerRow
          key={asset.id}
          name={asset.name}
          shownAs={`asset:${asset.id}`}
          mark={needsPosition(asset) && <MapPinOff className="warning" aria-label="Needs a position" />}
          note={fixed(layer.feature_count)}
          focus={cornersOf(layer)}
          isSelected={selected?.id === asset.id}
          onSelect={() => select({ kind: "asset", id: asset.id })}
        />
      ))}
    </LayerGroup>
  );
}
