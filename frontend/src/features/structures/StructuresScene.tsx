import { useCut } from "../../scene/context";
import { Mover } from "../../scene/Mover";
import { offsetOf } from "../../scene/poses";
import type { Pose } from "../../scene/positions";
import { useLooks } from "../elements/looks";
import { useHeldLevels, useLevelSet, useLevelSets } from "../levels/queries";
import { LayerShapes } from "../project/LayerShapes";
import type { Look } from "../../scene/tiles";
import { useProject } from "../project/context";
import { cornersOf, select, useSelected, useShown } from "../project/view";
import { changeDraft, completeDraft, useMove } from "./moving";
import { useStructures, type Structure } from "./queries";

const HANDLE_BEYOND = 1.3;

export function StructuresScene() {
  const { lookOf, isMarked, isRecoloured } = useLooks();
  // Waited for, or every structure would first load whole.
  const [structures, { isPending }] = [useStructures(), useLevelSets()];
  return (isPending ? [] : structures).map((structure) => (
    <Model
      key={structure.layer.id}
      {...structure}
      look={lookOf(structure.asset.id)}
      isMarked={isMarked(structure.asset.id)}
      isRecoloured={isRecoloured}
    />
  ));
}

interface Props extends Structure {
  look: Look;
  isMarked: boolean;
  isRecoloured: boolean;
}

function Model({ asset, layer, isMarked, ...looks }: Props) {
  const { crs } = useProject().project;
  const isEdited = useSelected("position")?.id === asset.id;
  const move = useMove(layer, isEdited);
  const [held, known] = [useHeldLevels((levels) => levels[asset.id]), useLevelSet(asset.id)];
  const set = known?.levels.at(-1)?.tileset_url === layer.tileset_url ? known : undefined;
  // The faces of a cut are those of the whole.
  const level = useCut() || (held === undefined && isMarked) ? 4 : held;
  const { tileset_url } = (level === undefined ? set : set?.levels[level]) ?? layer;

  function reachFrom(pose: Pose): number {
    const offsets = cornersOf(layer).map((corner) => offsetOf(corner, pose));
    return HANDLE_BEYOND * Math.max(...offsets.map(({ x, y }) => Math.hypot(x, y)));
  }

  return (
    <>
      <LayerShapes
        layer={{ ...layer, tileset_url }}
        show={useShown(`asset:${asset.id}`)}
        move={move}
        {...looks}
        onPick={({ globalId }) =>
          select(
            set?.place_ids.includes(globalId)
              ? { kind: "asset", id: asset.id }
              : { kind: "element", assetId: asset.id, globalId },
          )
        }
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
