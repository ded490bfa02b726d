import { useEffect, useRef } from "react";
import type { Layer } from "../../api/types";
import { SceneView } from "../../scene/SceneView";
import { useSession } from "../account/session";
import { BoreholesScene } from "../boreholes/BoreholesScene";
import { CorridorsScene } from "../corridors/CorridorsScene";
import { GroundScene } from "../ground/GroundScene";
import { useDrawing } from "../ground/sketch";
import { useLayers } from "../project/context";
import { cornersOf, select, useView, zoomTo } from "../project/view";
import { usePlacing } from "../sensors/placing";
import { SensorsScene } from "../sensors/SensorsScene";
import { usePutting } from "../structures/moving";
import { StructuresScene } from "../structures/StructuresScene";
import { VoxelsScene } from "../voxels/VoxelsScene";
import { floorUnder, overview, siteAround } from "./overview";

export function ProjectScene() {
  const { base_map } = useSession();
  const { data: layers } = useLayers();
  const focus = useView((view) => view.focus);
  const [placeSensor, putModel, draw] = [usePlacing(), usePutting(), useDrawing()];
  useFollowNewLayers(layers);
  return (
    <SceneView
      baseMap={base_map}
      floor={floorUnder(focus, layers ?? [])}
      focus={focus}
      onSpot={placeSensor ?? putModel ?? draw}
      onMiss={() => select(null)}
    >
      <GroundScene />
      <VoxelsScene />
      <CorridorsScene />
      <BoreholesScene />
      <StructuresScene />
      <SensorsScene />
    </SceneView>
  );
}

/** Shows the site on opening, and then each layer that covers new ground. A rebuild moves nothing. */
function useFollowNewLayers(layers: Layer[] | undefined): void {
  const known = useRef<Set<string> | null>(null);
  useEffect(() => {
    if (!layers) return;
    const placeOf = (layer: Layer) => (layer.kind === "structure" ? JSON.stringify(layer.extent) : "ground");
    const added = layers.findLast((layer) => !known.current?.has(placeOf(layer)));
    if (!known.current) zoomTo(overview(layers));
    else if (added) zoomTo(added.kind === "structure" ? cornersOf(added) : siteAround(added, layers));
    known.current = new Set(layers.map(placeOf));
  }, [layers]);
}
