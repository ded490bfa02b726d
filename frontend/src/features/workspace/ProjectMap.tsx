import { useMemo, useState } from "react";
import { FlatMap, type Place } from "../../map/FlatMap";
import { Lookout } from "../../map/Lookout";
import { Shapes } from "../../map/Shapes";
import { rimOf, SIDES } from "../../scene/cuts";
import { beside } from "../../scene/poses";
import { BoreholesMap } from "../boreholes/BoreholesMap";
import { CorridorsMap } from "../corridors/CorridorsMap";
import { DraftsMap } from "../drafts/DraftsMap";
import { GroundMap } from "../ground/GroundMap";
import { polygonOf, useDrawing } from "../ground/sketch";
import { OverlaysMap } from "../maps/OverlaysMap";
import { useBaseMap } from "../maps/queries";
import { reportFault } from "../project/faults";
import { useSite } from "../project/site";
import { moveEye, select, useCamera, useView } from "../project/view";
import { SensorsMap } from "../sensors/SensorsMap";
import { usePutting } from "../structures/moving";
import { StructuresMap } from "../structures/StructuresMap";
import { useCursor } from "../project/panes";

/** `isAlone` says that there is no 3D view beside it. */
export default function ProjectMap({ isAlone }: { isAlone: boolean }) {
  const [baseMap, site] = [useBaseMap(), useSite()];
  const [putModel, draw] = [usePutting(), useDrawing()];
  const onSpot = putModel ?? draw;
  const height = site.reduce((top, each) => Math.max(top, each.height), site[0]?.height ?? 0);
  return (
    <FlatMap
      label="2D map"
      baseMap={baseMap}
      onSpot={onSpot && ((place: Place) => onSpot({ position: { ...place, height, isInPlan: true } }))}
      onMiss={() => select(null)}
      onHover={(place) => useCursor.setState(place, true)}
      onMapFault={() => reportFault("The base map")}
    >
      <Linked isAlone={isAlone} />
      <GroundMap />
      <OverlaysMap />
      <StructuresMap />
      <CorridorsMap />
      <BoreholesMap />
      <DraftsMap />
      <SensorsMap />
      <CutOutline />
    </FlatMap>
  );
}

// In shares of the view's span: the camera's side, and the middle of the view.
const CONE = [
  [0, -0.42],
  [-0.17, 0],
  [0.17, 0],
] as const;

/** Follows the 3D view, leads it, and shows which way it looks. */
function Linked({ isAlone }: { isAlone: boolean }) {
  const { eye, leader, wanted } = useCamera();
  const cone = useMemo(() => {
    if (!eye || isAlone) return [];
    const corners = CONE.map(([x, y]) =>
      beside({ ...eye, turn: -eye.heading }, { x: x * eye.span, y: y * eye.span }),
    );
    return [{ id: "cone", geometry: polygonOf(corners) }];
  }, [eye, isAlone]);
  const [isNew, setNew] = useState(true);
  return (
    <>
      <Lookout
        isBeside={!isAlone}
        wanted={(isAlone && wanted) || (leader === "map" && !isNew ? null : eye)}
        onMove={(sight) => [setNew(false), moveEye(sight, "map")]}
      />
      <Shapes shapes={cone} colour="accent" size={1} fill={0.1} rank={30} />
    </>
  );
}

function CutOutline() {
  const cut = useView((view) => view.cut);
  const shapes = useMemo(() => {
    const [side] = SIDES[cut?.shape === "plane" ? "plane" : "level"];
    return cut && side && cut.shape !== "level" ? [{ id: "cut", geometry: polygonOf(rimOf(cut, side)) }] : [];
  }, [cut]);
  return <Shapes shapes={shapes} colour="accent" fill={0} rank={19} />;
}
