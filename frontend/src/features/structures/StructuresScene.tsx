import { useCallback } from "react";
import { Mover } from "../../scene/Mover";
import type { Feature } from "../../scene/picking";
import { offsetOf } from "../../scene/poses";
import type { Pose } from "../../scene/positions";
import { Tileset } from "../../scene/Tileset";
import { useProject } from "../project/context";
import { cornersOf, select, useSelected, useShown } from "../project/view";
import { changeDraft, completeDraft, useMove } from "./moving";
import { useStructures, type Structure } from "./queries";

const HANDLE_BEYOND = 1.3;

export function StructuresScene() {
  return useStructures().map((structure) => <Model key={structure.layer.id} {...structure} />);
}

function Model({ asset, layer }: Structure) {
  const { crs } = useProject().project;
  const selection = useSelected("element");
  const selected = selection?.assetId === asset.id ? selection.globalId : null;
  const isSelected = useCallback(({ globalId }: Feature) => globalId === selected, [selected]);
  const isEdited = useSelected("position")?.id === asset.id;
  const move = useMove(layer, isEdited);

  function reachFrom(pose: Pose): number {
    const offsets = cornersOf(layer).map((corner) => offsetOf(corner, pose));
    return HANDLE_BEYOND * Math.max(...offsets.map(({ x, y }) => Math.hypot(x, y)));
  }

  return (
    <>
      <Tileset
        layer={layer}
        show={useShown(`asset:${asset.id}`)}
        move={move}
        isSelected={isSelected}
        onPick={({ globalId }) => select({ kind: "element", assetId: asset.id, globalId })}
      />
      {isEdited && move && (
        <Mover
          layerId={layer.id}
          pose={move.to}
          reach={reachFrom(move.from)}
          onChange={({ longitude, latitude, turn }) => changeDraft({ longitude, latitude, turn })}
          onEnd={() => completeDraft(crs)}
        />
      )}
    </>
  );
}
