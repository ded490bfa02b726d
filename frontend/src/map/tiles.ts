/** Tiles of 256 pixels in Web Mercator, which both the scene and the flat map can show. */
export interface BaseMap {
  /** With {z}, {x} and {y} or {-y}, or with {bbox}. */
  url: string;
  credit: string;
  maxZoom: number;
  /** What stands for {z} at each zoom, if not its number. */
  levels?: string[];
  /** Of an orthophoto: west, south, east and north. */
  bounds?: [number, number, number, number];
}

export const WORLD_M = 2 * Math.PI * 6_378_137;

export function tileAddress({ url, levels }: BaseMap, zoom: number, x: number, y: number): string {
  const side = WORLD_M / 2 ** zoom;
  const [west, north] = [x * side - WORLD_M / 2, WORLD_M / 2 - y * side];
  const values: Record<string, string | number> = {
    z: encodeURIComponent(levels?.[zoom] ?? zoom),
    x,
    y,
    "-y": 2 ** zoom - 1 - y,
    bbox: [west, north - side, west + side, north].map((each) => each.toFixed(3)).join(),
  };
  return url.replace(/\{(z|x|-?y|bbox)\}/g, (_, name: string) => String(values[name]));
}
