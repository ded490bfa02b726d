import { Mover } from "../../scene/Mover";
import { offsetOf } from "../../scene/poses";
import type { Pose } from "../../scene/positions";
import { useLooks } from "../elements/looks";
import { LayerShapes } from "../project/LayerShapes";
import type { Look } from "../../scene/tiles";
import { useProject } from "../project/context";
import { cornersOf, select, useSelected, useShown } from "../project/view";
import { changeDraft, completeDraft, useMove } from "./moving";
import { useStructures, type Structure } from "./queries";

const HANDLE_BEYOND = 1.3;

export function StructuresScene() {
  const { lookOf, isRecoloured } = useLooks();
  return useStructures().map((structure) => (
    <Model
      key={structure.layer.id}
      {...structure}
      look={lookOf(structure.asset.id)}
      isRecoloured={isRecoloured}
    />
  ));
}

function Model({ asset, layer, ...looks }: Structure & { look: Look; isRecoloured: boolean }) {
  const { crs } = useProject().project;
  const isEdited = useSelected("position")?.id === asset.id;
  const move = useMove(layer, isEdited);

  function reachFrom(pose: Pose): number {
    const offsets = cornersOf(layer).map((corner) => offsetOf(corner, pose));
    return HANDLE_BEYOND * Math.max(...offsets.map(({ x, y }) => Math.hypot(x, y)));
  }

  return (
    <>
      <LayerShapes
        layer={layer}
        show={useShown(`asset:${asset.id}`)}
        move={move}
        {...looks}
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
