import "ol/ol.css";
import "./map.css";
import type MapBrowserEvent from "ol/MapBrowserEvent";
import ScaleLine from "ol/control/ScaleLine";
import { boundingExtent, getArea } from "ol/extent";
import type { FeatureLike } from "ol/Feature";
import type Layer from "ol/layer/Layer";
import { defaults } from "ol/interaction/defaults";
import OpenMap from "ol/Map";
import { fromLonLat, toLonLat } from "ol/proj";
import View from "ol/View";
import { createContext, use, useEffect, useEffectEvent, useRef, useState, type ReactNode } from "react";
import { useTheme } from "../ui/theme";
import { backdropOf } from "./backdrop";
import type { BaseMap } from "./tiles";

export interface Place {
  longitude: number;
  latitude: number;
}

interface Props {
  label: string;
  baseMap: BaseMap | null;
  /** While it is given, a click goes here and picks nothing. */
  onSpot?: (place: Place) => void;
  onMiss?(): void;
  onHover?(place: Place): void;
  onMapFault?(): void;
  children: ReactNode;
}

const MapContext = createContext<OpenMap | null>(null);

export function useMap(): OpenMap {
  const map = use(MapContext);
  if (!map) throw new Error("A part of the map is outside <FlatMap>.");
  return map;
}

export function placeOf(coordinate: number[]): Place {
  const [longitude = 0, latitude = 0] = toLonLat(coordinate);
  return { longitude, latitude };
}

export function fit(map: OpenMap, places: Place[], maxZoom: number): void {
  const extent = boundingExtent(places.map(({ longitude, latitude }) => fromLonLat([longitude, latitude])));
  const room = Math.min(64, ...(map.getSize() ?? []).map((side) => side / 6));
  if (places.length) map.getView().fit(extent, { padding: [room, room, room, room], maxZoom });
}

export function Scale() {
  const map = useMap();
  useEffect(() => {
    const scale = new ScaleLine();
    map.addControl(scale);
    return () => void map.removeControl(scale);
  }, [map]);
  return null;
}

/** A north-up map in Web Mercator. Its children draw on it. */
export function FlatMap({ label, baseMap, onSpot, onMiss, onHover, onMapFault, children }: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<OpenMap | null>(null);
  const theme = useTheme();
  const fail = useEffectEvent(() => onMapFault?.());
  const hover = useEffectEvent(({ coordinate }: MapBrowserEvent) => onHover?.(placeOf(coordinate)));
  const click = useEffectEvent(({ map: own, pixel, coordinate }: MapBrowserEvent) => {
    if (onSpot) return onSpot(placeOf(coordinate));
    const hits: { rank: number; area: number; pick(): void }[] = [];
    const note = (feature: FeatureLike, layer: Layer) =>
      void hits.push({
        rank: layer.getZIndex() ?? 0,
        area: getArea(feature.getGeometry()?.getExtent() ?? []),
        pick: () => layer.get("onPick")(feature.getId()),
      });
    own.forEachFeatureAtPixel(pixel, note, {
      hitTolerance: matchMedia("(pointer: coarse)").matches ? 14 : 4,
      layerFilter: (layer) => Boolean(layer.get("onPick")),
    });
    // A house is easier to mean than the estate that it stands in.
    const [best] = hits.sort((a, b) => a.area - b.area || b.rank - a.rank);
    (best?.pick ?? onMiss)?.();
  });

  useEffect(() => {
    const made = new OpenMap({
      target: holder.current ?? undefined,
      controls: [],
      interactions: defaults({ doubleClickZoom: false, altShiftDragRotate: false, pinchRotate: false }),
      view: new View({ center: [0, 3e6], zoom: 1, maxZoom: 25, multiWorld: true }),
    });
    made.on("click", (event) => void click(event));
    made.on("pointermove", (event) => void hover(event));
    setMap(made);
    return () => made.setTarget(undefined);
  }, []);

  useEffect(() => {
    const layers = map ? backdropOf(baseMap, () => fail()) : [];
    for (const layer of layers) map?.addLayer(layer);
    return () => layers.forEach((layer) => map?.removeLayer(layer));
  }, [map, baseMap, theme]);

  return (
    <section className={`flat-map ${onSpot ? "pointing" : ""}`} aria-label={label}>
      <div ref={holder} tabIndex={0} role="application" aria-label={`${label}: the arrow keys move it`} />
      {map && <MapContext value={map}>{children}</MapContext>}
    </section>
  );
}
