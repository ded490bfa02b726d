import { asArray } from "ol/color";
import Feature, { type FeatureLike } from "ol/Feature";
import GeoJSON from "ol/format/GeoJSON";
import VectorLayer from "ol/layer/Vector";
import VectorSource from "ol/source/Vector";
import { Circle, Fill, Stroke, Style, Text } from "ol/style";
import { useEffect, useState } from "react";
import { token, useTheme } from "../ui/theme";
import { useMap } from "./FlatMap";

export interface Shape {
  id: string;
  /** GeoJSON, in degrees. */
  geometry: object;
  name?: string;
  /** In place of that of the others. */
  colour?: string;
}

interface Props {
  shapes: Shape[];
  /** A design token, or "#rrggbb". */
  colour: string;
  /** Higher ones lie over lower ones. */
  rank: number;
  /** The radius of a dot, or the width of a line, in pixels. */
  size?: number;
  /** The opacity of an area. With 0, only its edge can be clicked. */
  fill?: number;
  selected?: string;
  onPick?(id: string): void;
}

const READER = new GeoJSON({ featureProjection: "EPSG:3857" });
const LABELS_RANK = 100;

export function Shapes({ shapes, colour, rank, size = 2, fill = 0.2, selected, onPick }: Props) {
  const [map, theme] = [useMap(), useTheme()];
  const [[drawn, names]] = useState(
    () => [new VectorLayer(), new VectorLayer({ declutter: "names" })] as const,
  );

  useEffect(() => {
    drawn.setZIndex(rank);
    names.setZIndex(LABELS_RANK - rank);
    for (const layer of [drawn, names]) map.addLayer(layer);
    return () => [drawn, names].forEach((layer) => map.removeLayer(layer));
  }, [map, drawn, names, rank]);

  useEffect(() => {
    const source = new VectorSource({ features: shapes.map(featureOf) });
    for (const layer of [drawn, names]) layer.setSource(source);
  }, [drawn, names, shapes]);

  useEffect(() => drawn.set("onPick", onPick, true));

  useEffect(() => {
    const styles = new Map<string, Style>();
    function style(feature: FeatureLike): Style {
      const isSelected = feature.getId() === selected;
      const own: string = isSelected ? "highlight" : (feature.get("colour") ?? colour);
      if (!styles.has(own)) styles.set(own, styleOf(own, size + (isSelected ? 2 : 0), fill, isSelected));
      return styles.get(own) as Style;
    }
    drawn.setStyle(style);
    names.setStyle(labeller(size));
  }, [drawn, names, theme, colour, size, fill, selected]);
  return null;
}

function featureOf({ id, geometry, name, colour }: Shape): Feature {
  const feature = new Feature({ geometry: READER.readGeometry(geometry) ?? undefined, name, colour });
  feature.setId(id);
  return feature;
}

function styleOf(colour: string, size: number, opacity: number, isOnTop: boolean): Style {
  const color = colour.startsWith("#") ? colour : token(colour);
  const rim = new Stroke({ color: token("surface"), width: 1 });
  return new Style({
    image: new Circle({ radius: Math.max(size, 3), fill: new Fill({ color }), stroke: rim }),
    stroke: new Stroke({ color, width: size }),
    fill: opacity ? new Fill({ color: asArray(color).with(3, opacity) }) : undefined,
    zIndex: Number(isOnTop),
  });
}

function labeller(size: number): (feature: FeatureLike) => Style | undefined {
  const text = new Text({
    font: `500 11px ${token("font")}`,
    fill: new Fill({ color: token("text") }),
    stroke: new Stroke({ color: token("surface"), width: 3 }),
    offsetY: -size - 9,
    padding: [6, 10, 6, 10],
  });
  const style = new Style({ text });
  return (feature) => {
    text.setText(feature.get("name"));
    return text.getText() ? style : undefined;
  };
}
