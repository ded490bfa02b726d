import { useCallback, useMemo, useState } from "react";
import type { Sensor } from "../../api/types";
import { Backdrop } from "../../scene/Backdrop";
import type { Feature } from "../../scene/picking";
import type { Position } from "../../scene/positions";
import { SceneView } from "../../scene/SceneView";
import { Viewpoint } from "../../scene/Viewpoint";
import { Warp } from "../../scene/warp";
import { token, useTheme } from "../../ui/theme";
import { TONES, useSeverities } from "../alarms/queries";
import { LayerShapes } from "../project/LayerShapes";
import { siteAround } from "../project/site";
import { cornersOf, FROM_THE_SIDE, select } from "../project/view";
import { useLive } from "../sensors/live";
import { SensorPin } from "../sensors/SensorsScene";
import type { Structure } from "../structures/queries";

const GREY = "#c9ced4";
const WORST_FIRST = [TONES.critical, TONES.warning, "good"];

function nothing(): void {}

/** The structures in grey, with each element that has a live sensor in the colour of its state. */
export default function LiveModel({ structures, sensors }: { structures: Structure[]; sensors: Sensor[] }) {
  const layers = structures.map(({ layer }) => layer);
  const corners = JSON.stringify(siteAround(layers.flatMap(cornersOf)[0], layers));
  const site = useMemo(() => JSON.parse(corners) as Position[], [corners]);
  const warp = useMemo(() => new Warp(site, 1, 0), [site]);
  const shot = useMemo(() => ({ positions: site, aspect: FROM_THE_SIDE }), [site]);
  const [fault, setFault] = useState("");
  if (fault) return <p className="centred muted">There is no 3D view, as {fault}.</p>;
  return (
    <SceneView warp={warp} cut={null} onMiss={nothing} onHover={nothing} onFault={setFault}>
      <Backdrop baseMap={null} floor={warp.lowest(site)} onMapFault={nothing} />
      <Viewpoint shot={shot} site={site} onEye={nothing}>
        {null}
      </Viewpoint>
      {structures.map(({ asset, layer }) => (
        <Model key={layer.id} layer={layer} sensors={sensors.filter((each) => each.asset === asset.id)} />
      ))}
      {sensors.map((sensor) => (
        <SensorPin key={sensor.id} sensor={sensor} />
      ))}
    </SceneView>
  );
}

function Model({ layer, sensors }: { layer: Structure["layer"]; sensors: Sensor[] }) {
  const [live, severities] = [useLive(sensors), useSeverities()];
  useTheme();
  function toneOf({ id }: Sensor) {
    const severity = severities.get(id);
    return severity ? TONES[severity] : live.includes(id) && "good";
  }
  // As text, so that the tiles are painted again only when a colour changes.
  const painted = JSON.stringify(
    WORST_FIRST.toReversed().flatMap((tone) =>
      sensors.filter((each) => toneOf(each) === tone).map(({ element }) => [element, token(tone)]),
    ),
  );
  const colours = useMemo(() => new Map(JSON.parse(painted) as [string, string][]), [painted]);
  const look = useCallback(({ globalId }: Feature) => ({ colour: colours.get(globalId) ?? GREY }), [colours]);
  function pick({ globalId }: Feature): void {
    const sensor = sensors.find(({ element }) => element === globalId);
    if (sensor) select({ kind: "sensor", id: sensor.id });
  }
  return <LayerShapes layer={layer} look={look} isRecoloured onPick={pick} />;
}
