import "ol/ol.css";
import "./map.css";
import { ScaleLine, defaults } from "ol/control";
import Feature from "ol/Feature";
import Point from "ol/geom/Point";
import Graticule from "ol/layer/Graticule";
import TileLayer from "ol/layer/Tile";
import VectorLayer from "ol/layer/Vector";
import OpenMap from "ol/Map";
import { fromLonLat } from "ol/proj";
import VectorSource from "ol/source/Vector";
import XYZ from "ol/source/XYZ";
import { Circle, Fill, Stroke, Style, Text } from "ol/style";
import { useEffect, useRef } from "react";
import { token, useTheme } from "../ui/theme";

export interface Dot {
  name: string;
  longitude: number;
  latitude: number;
}

interface Props {
  baseMap: { url: string; credit: string } | null;
  /** The view is fitted to these. */
  dots: Dot[];
  /** Drawn faintly, for comparison. */
  others: Dot[];
}

function layerOf(dots: Dot[], style: (name: string) => Style, declutter = false) {
  const features = dots.map(
    ({ name, longitude, latitude }) =>
      new Feature({ name, geometry: new Point(fromLonLat([longitude, latitude])) }),
  );
  return new VectorLayer({
    source: new VectorSource({ features }),
    declutter,
    style: (each) => style(each.get("name")),
  });
}

function dot(colour: string, radius: number): () => Style {
  const style = new Style({ image: new Circle({ radius, fill: new Fill({ color: token(colour) }) }) });
  return () => style;
}

function label(text: string): Style {
  const fill = new Fill({ color: token("text") });
  const stroke = new Stroke({ color: token("surface"), width: 3 });
  return new Style({ text: new Text({ text, font: `11px ${token("font")}`, offsetY: -11, fill, stroke }) });
}

/** A flat map of some points. Without a base map, it has lines of latitude and longitude. */
export default function PlanMap({ baseMap, dots, others }: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const theme = useTheme();
  useEffect(() => {
    const ground = baseMap
      ? new TileLayer({ source: new XYZ({ url: baseMap.url, attributions: baseMap.credit, maxZoom: 19 }) })
      : new Graticule({
          showLabels: true,
          strokeStyle: new Stroke({ color: token("line-strong"), width: 0.5 }),
        });
    const own = layerOf(dots, dot("accent", 4));
    const map = new OpenMap({
      target: holder.current ?? undefined,
      layers: [ground, layerOf(others, dot("muted", 2.5)), own, layerOf(dots, label, true)],
      controls: defaults({ rotate: false, attributionOptions: { collapsible: false } }).extend([
        new ScaleLine(),
      ]),
    });
    const extent = dots.length ? own.getSource()?.getExtent() : null;
    if (extent) map.getView().fit(extent, { padding: [36, 60, 44, 60], maxZoom: 18 });
    return () => map.setTarget(undefined);
  }, [baseMap, dots, others, theme]);
  return <div className="plan-map" ref={holder} role="group" aria-label={`Map of ${dots.length} holes`} />;
}
