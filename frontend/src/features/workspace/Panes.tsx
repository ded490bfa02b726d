import { lazy, Suspense, useEffect, useRef, useState } from "react";
import type { Layer } from "../../api/types";
import { corners } from "../../scene/positions";
import { Fault } from "../../ui/Fault";
import { Waiting } from "../../ui/Loaded";
import { useTerrain } from "../ground/queries";
import { useOverlays } from "../maps/queries";
import { useLayers } from "../project/context";
import { useFaults } from "../project/faults";
import { overview, siteAround } from "../project/site";
import { cornersOf, setShown, useCamera, useView, zoomTo } from "../project/view";
import { useAssets } from "../structures/queries";
import { useCursor, usePanes } from "../project/panes";

// Cesium comes with the first and OpenLayers with the second, and they are most of the bundle.
const ProjectScene = lazy(() => import("./ProjectScene"));
const ProjectMap = lazy(() => import("./ProjectMap"));

/** The 3D view and the flat map. Once loaded, the 3D view is kept while the map fills the window. */
export function Panes() {
  const [panes, isWithout3d] = [usePanes(), useFaults((faults) => faults.without3d)];
  const [hasScene, setScene] = useState(false);
  if (panes !== "2d" && !hasScene && canDraw3d()) setScene(true);
  useEffect(
    () => void (canDraw3d() || useFaults.setState({ without3d: "this browser offers no WebGL 2" })),
    [],
  );
  useFollowNewLayers();
  return (
    <div className={`panes showing-${panes}`} onMouseLeave={() => useCursor.setState(null, true)}>
      <div className="pane" hidden={panes === "2d"}>
        <Fault>
          <Suspense fallback={<Waiting />}>
            {hasScene && !isWithout3d && <ProjectScene isInView={panes !== "2d"} />}
          </Suspense>
        </Fault>
      </div>
      {panes !== "3d" && (
        <div className="pane">
          <Fault>
            <Suspense fallback={<Waiting />}>
              <ProjectMap isAlone={panes === "2d"} />
            </Suspense>
          </Fault>
        </div>
      )}
    </div>
  );
}

let hasWebGl: boolean | undefined;

/** Asked before Cesium is, so that a browser without it is spared the download. */
function canDraw3d(): boolean {
  return (hasWebGl ??= document.createElement("canvas").getContext("webgl2") !== null);
}

/** Shows the site on opening, and then each layer that covers new ground. A rebuild moves nothing. */
function useFollowNewLayers(): void {
  const [{ data: layers }, { data: assets }, [overlay], terrain] = [
    useLayers(),
    useAssets(),
    useOverlays(),
    useTerrain(),
  ];
  const known = useRef<Set<string> | null>(null);
  const isLinked = useRef(useCamera.getState().eye !== null);

  useEffect(() => {
    if (!layers || !assets) return;
    const placeOf = (layer: Layer) => (layer.kind === "structure" ? JSON.stringify(layer.extent) : "ground");
    const added = layers.findLast((layer) => !known.current?.has(placeOf(layer)));
    if (known.current && added) {
      zoomTo(added.kind === "structure" ? cornersOf(added) : siteAround(cornersOf(added)[0], layers));
    } else if (!known.current && !isLinked.current) {
      const { selection } = useView.getState();
      const asked = assets.find(({ id }) => selection?.kind === "asset" && id === selection.id);
      const layer = layers.find(({ id }) => id === asked?.version.layer);
      zoomTo(layer ? cornersOf(layer) : overview(layers));
    }
    known.current = new Set(layers.map(placeOf));
  }, [layers, assets]);

  const isEmpty = layers?.length === 0;
  useEffect(() => {
    if (isEmpty && overlay && !useView.getState().focus) zoomTo(corners(overlay.extent, 0));
  }, [isEmpty, overlay]);

  // Without strata, the terrain is all the ground there is.
  const isOnlyGround = Boolean(terrain && layers?.length && layers.every(({ kind }) => kind !== "strata"));
  useEffect(() => {
    if (!isOnlyGround || isLinked.current) return;
    setShown("terrain", true);
    return () => setShown("terrain", false);
  }, [isOnlyGround]);
}
