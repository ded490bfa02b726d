import { unByKey } from "ol/Observable";
import { fromLonLat } from "ol/proj";
import { useEffect, useEffectEvent, useRef } from "react";
import type { Position } from "../scene/positions";
import { fit, placeOf, Scale, useMap, type Place } from "./FlatMap";

/** The middle of a view, and the true metres across its longer side. */
export interface Sight extends Place {
  span: number;
}

interface Props {
  /** The map moves whenever this is another object. */
  wanted: Sight | { positions: Position[] } | null;
  /** If so, a span is across its shorter side, and it has a scale bar of its own. */
  isBeside: boolean;
  /** Told when it has moved in any other way than to a wanted sight. */
  onMove(sight: Sight): void;
}

const NEAREST_ZOOM = 20;

export function Lookout({ wanted, isBeside, onMove }: Props) {
  const map = useMap();
  const isLed = useRef(false);
  const metresAcross = useEffectEvent(
    (latitude: number) =>
      (Math[isBeside ? "min" : "max"](...(map.getSize() ?? [1])) || 1) * Math.cos((latitude * Math.PI) / 180),
  );

  const report = useEffectEvent(() => {
    const [middle, resolution = 1] = [
      placeOf(map.getView().getCenter() ?? []),
      map.getView().getResolution(),
    ];
    if (!isLed.current) onMove({ ...middle, span: resolution * metresAcross(middle.latitude) });
  });

  useEffect(() => {
    const keys = map.getView().on(["change:center", "change:resolution"], () => report());
    return () => unByKey(keys);
  }, [map]);

  useEffect(() => {
    if (!wanted) return;
    isLed.current = true;
    map.updateSize();
    if ("positions" in wanted) {
      fit(map, wanted.positions, NEAREST_ZOOM);
    } else {
      map.getView().setCenter(fromLonLat([wanted.longitude, wanted.latitude]));
      map.getView().setResolution(wanted.span / metresAcross(wanted.latitude));
    }
    isLed.current = false;
    if ("positions" in wanted) report();
  }, [map, wanted, isBeside]);
  return isBeside && <Scale />;
}
