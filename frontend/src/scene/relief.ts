import { wrapped } from "./positions";

/** Heights above the ellipsoid on a square grid, row by row from the north-west corner. */
export interface Relief {
  west: number;
  south: number;
  east: number;
  north: number;
  size: number;
  heights_m: number[];
}

const DEGREE_M = 111_320;
const FADED_CELLS = 24;

/** Beyond the grid, the ground eases to the height of its south-west corner. */
export function heightAt(relief: Relief, longitude: number, latitude: number): number {
  const { west, south, east, north, size, heights_m: heights } = relief;
  const last = size - 1;
  const [across, down] = [wrapped(longitude - west) / (east - west), (north - latitude) / (north - south)];
  const beyond = Math.min(Math.max(-across, across - 1, -down, down - 1, 0), 1);
  const [x = 0, y = 0] = [across, down].map((share) => Math.min(Math.max(share * last, 0), last - 1e-9));
  const at = (right: number, below: number) =>
    heights[(Math.floor(y) + below) * size + Math.floor(x) + right] ?? 0;
  const mix = (a: number, b: number, share: number) => a + (b - a) * share;
  const inside = mix(mix(at(0, 0), at(1, 0), x % 1), mix(at(0, 1), at(1, 1), x % 1), y % 1);
  return mix(inside, heights[last * size] ?? 0, beyond);
}

/** Light and shade from the north-west, to lay over a map. */
export function shadows({ south, north, size, heights_m: heights }: Relief): HTMLCanvasElement {
  const image = new ImageData(size, size);
  const cell = (DEGREE_M * (north - south)) / (size - 1);
  heights.forEach((height, index) => {
    const [x, y] = [index % size, Math.floor(index / size)];
    const rise = ((heights[index + size + 1] ?? height) - (heights[index - size - 1] ?? height)) / (2 * cell);
    const fade = Math.min(x, y, size - 1 - x, size - 1 - y, FADED_CELLS) / FADED_CELLS;
    const tone = rise > 0 ? 255 : 0;
    image.data.set([tone, tone, tone, 130 * fade * Math.tanh(3 * Math.abs(rise))], 4 * index);
  });
  const canvas = Object.assign(document.createElement("canvas"), { width: size, height: size });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}
