import { House } from "lucide-react";
import { useEffect, useMemo } from "react";
import { Backdrop } from "../../scene/Backdrop";
import { CutHandles } from "../../scene/CutHandles";
import { Photographer } from "../../scene/Photographer";
import type { Position } from "../../scene/positions";
import { SceneView } from "../../scene/SceneView";
import { Viewpoint } from "../../scene/Viewpoint";
import { Warp } from "../../scene/warp";
import { Button } from "../../ui/Button";
import { attempt } from "../../ui/Toasts";
import { BoreholesScene } from "../boreholes/BoreholesScene";
import { CorridorsScene } from "../corridors/CorridorsScene";
import { PreviewScene } from "../excavations/PreviewScene";
import { DraftsScene } from "../drafts/DraftsScene";
import { useDrops } from "../ground/apart";
import { GroundScene } from "../ground/GroundScene";
import { useDrawing } from "../ground/sketch";
import { OverlaysScene } from "../maps/OverlaysScene";
import { useBaseMap, useRelief } from "../maps/queries";
import { MeasureScene } from "../measure/MeasureScene";
import { reportFault, useFaults } from "../project/faults";
import { useSite } from "../project/site";
import { goUnder, moveEye, select, useCamera, useShown, useView, zoomTo } from "../project/view";
import { usePlacing } from "../sensors/placing";
import { SensorsScene } from "../sensors/SensorsScene";
import { usePutting } from "../structures/moving";
import { StructuresScene } from "../structures/StructuresScene";
import { VoxelsScene } from "../voxels/VoxelsScene";
import { useHandles } from "./CutBar";
import { useCursor } from "../project/panes";

// Between the map and the lowest thing that stands on it.
const GAP_M = 0.1;

export default function ProjectScene({ isInView }: { isInView: boolean }) {
  const [site, depth, baseMap] = [useSite(), Math.max(0, ...useDrops().values()), useBaseMap()];
  const [exaggeration, cut, hasHandles] = [
    useView((view) => view.exaggeration),
    useView((view) => view.cut),
    useHandles(),
  ];
  const [placeSensor, putModel, draw] = [usePlacing(), usePutting(), useDrawing()];
  const warp = useMemo(() => new Warp(site, exaggeration, depth), [site, exaggeration, depth]);
  const reach = useMemo(() => [...site, ...site.map((each) => ({ ...each, drop: depth }))], [site, depth]);
  const floor = site.length ? warp.lowest(reach) - GAP_M : 0;
  const isOnRelief = useShown("terrain");
  const { data, error } = useRelief(isOnRelief);
  const relief = isOnRelief ? data : undefined;
  useEffect(() => void (isOnRelief && error && attempt(Promise.reject(error))), [isOnRelief, error]);

  function hover(position: Position | null): void {
    // The level of the map under the site is that of nothing.
    const isOnMap = position && !relief && warp.lowest([position]) < floor + GAP_M / 2;
    useCursor.setState(position && { ...position, height: isOnMap ? undefined : position.height }, true);
  }

  return (
    <SceneView
      warp={warp}
      cut={cut}
      onSpot={placeSensor ?? putModel ?? draw}
      onMiss={() => select(null)}
      onHover={hover}
      onFault={(cause) => useFaults.setState({ without3d: cause })}
    >
      <Backdrop
        baseMap={baseMap}
        floor={floor}
        relief={relief}
        onMapFault={() => reportFault("The base map")}
      />
      <Camera site={site} reach={reach} isInView={isInView} />
      <GroundScene />
      <VoxelsScene />
      <CorridorsScene />
      <PreviewScene />
      <BoreholesScene />
      <DraftsScene />
      <StructuresScene />
      <OverlaysScene floor={floor} />
      <SensorsScene />
      <MeasureScene />
      {cut && hasHandles && <CutHandles cut={cut} site={site} onChange={(next) => goUnder({ cut: next })} />}
      <Photographer />
    </SceneView>
  );
}

function Camera({ site, reach, isInView }: { site: Position[]; reach: Position[]; isInView: boolean }) {
  const wanted = useCamera((camera) =>
    isInView ? (camera.wanted ?? (camera.leader === "scene" ? null : camera.eye)) : null,
  );
  const shot = useMemo(
    () =>
      wanted &&
      ("positions" in wanted ? wanted : { eye: wanted, isAbrupt: useCamera.getState().leader === "map" }),
    [wanted],
  );
  return (
    <Viewpoint shot={shot} site={reach} onEye={(eye) => moveEye(eye, "scene")}>
      <Button className="way-back" look="primary" icon={House} onClick={() => zoomTo(site)}>
        Back to the site
      </Button>
    </Viewpoint>
  );
}
