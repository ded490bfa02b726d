import { useCallback } from "react";
import type { Feature } from "../../scene/picking";
import { Tileset } from "../../scene/Tileset";
import { select, useSelected, useShown } from "../project/view";
import { useStructures, type Structure } from "./queries";

export function StructuresScene() {
  return useStructures().map((structure) => <Model key={structure.layer.id} {...structure} />);
}

function Model({ asset, layer }: Structure) {
  const selection = useSelected("element");
  const selected = selection?.assetId === asset.id ? selection.globalId : null;
  const isSelected = useCallback(({ globalId }: Feature) => globalId === selected, [selected]);
  return (
    <Tileset
      layer={layer}
      show={useShown(`asset:${asset.id}`)}
      isSelected={isSelected}
      onPick={({ globalId }) => select({ kind: "element", assetId: asset.id, globalId })}
    />
  );
}
