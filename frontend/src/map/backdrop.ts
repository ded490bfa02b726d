import type Feature from "ol/Feature";
import TopoJSON from "ol/format/TopoJSON";
import type MultiPolygon from "ol/geom/MultiPolygon";
import Polygon from "ol/geom/Polygon";
import type BaseLayer from "ol/layer/Base";
import Graticule from "ol/layer/Graticule";
import TileLayer from "ol/layer/Tile";
import VectorLayer from "ol/layer/Vector";
import { transformExtent } from "ol/proj";
import VectorSource from "ol/source/Vector";
import XYZ from "ol/source/XYZ";
import { Fill, Stroke, Style } from "ol/style";
import countriesUrl from "world-atlas/countries-50m.json?url";
import { wrapped } from "../scene/positions";
import { token } from "../ui/theme";
import { tileAddress, type BaseMap } from "./tiles";

// Nearer, coasts drawn to a kilometre would put a harbour out at sea.
const COUNTRIES_TO_ZOOM = 9;
const ANTARCTICA = "010";

/** A base map's tiles. Without one, or around an orthophoto: countries from afar, and a grid from near. */
export function backdropOf(baseMap: BaseMap | null, onFault: () => void): BaseLayer[] {
  const stroke = new Stroke({ color: token("line-strong"), width: 0.6 });
  const style = new Style({ fill: new Fill({ color: token("surface") }), stroke });
  const plain = [
    new VectorLayer({ source: countries(), style, maxZoom: COUNTRIES_TO_ZOOM }),
    new Graticule({
      strokeStyle: new Stroke({ color: token("line"), width: 1 }),
      intervals: [0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001, 0.0005, 0.0002, 0.0001],
      minZoom: COUNTRIES_TO_ZOOM,
    }),
  ];
  if (!baseMap) return plain;
  const source = new XYZ({
    tileUrlFunction: ([zoom = 0, x = 0, y = 0]) => tileAddress(baseMap, zoom, x, y),
    maxZoom: baseMap.maxZoom,
    crossOrigin: "anonymous",
  });
  source.on("tileloaderror", onFault);
  if (!baseMap.bounds) return [new TileLayer({ source, className: "streets" })];
  return [
    ...plain,
    new TileLayer({ source, extent: transformExtent(baseMap.bounds, "EPSG:4326", "EPSG:3857") }),
  ];
}

function countries(): VectorSource {
  const source: VectorSource = new VectorSource({
    loader: async () => {
      const all = new TopoJSON({ layers: ["countries"] }).readFeatures(
        await (await fetch(countriesUrl)).text(),
      );
      return all.filter((each) => each.getId() !== ANTARCTICA).map(projected);
    },
  });
  return source;
}

/** A ring that crosses the antimeridian runs on past it, or it would be drawn around the world. */
function projected(country: Feature): Feature {
  const shape = country.getGeometry() as Polygon | MultiPolygon;
  const rings = shape instanceof Polygon ? shape.getCoordinates() : shape.getCoordinates().flat();
  for (const ring of rings) {
    ring.forEach((point, index) => {
      const [last = 0] = ring[index - 1] ?? point;
      point[0] = last + wrapped((point[0] ?? 0) - last);
    });
  }
  country.setGeometry(new Polygon(rings).transform("EPSG:4326", "EPSG:3857"));
  return country;
}
