import GeoJSON from "ol/format/GeoJSON";
import ImageLayer from "ol/layer/Image";
import Static from "ol/source/ImageStatic";
import { useEffect } from "react";
import { useMap } from "./FlatMap";

interface Props {
  url: string;
  /** GeoJSON in degrees, whose box the picture fills. */
  extent: object;
  rank: number;
  opacity?: number;
}

/** A picture of something from above. */
export function Plan({ url, extent, rank, opacity = 1 }: Props) {
  const map = useMap();
  useEffect(() => {
    const imageExtent =
      new GeoJSON({ featureProjection: "EPSG:3857" }).readGeometry(extent)?.getExtent() ?? [];
    const layer = new ImageLayer({ source: new Static({ url, imageExtent }), zIndex: rank, opacity });
    map.addLayer(layer);
    return () => void map.removeLayer(layer);
  }, [map, url, extent, rank, opacity]);
  return null;
}
