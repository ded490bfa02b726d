import { measured } from "../ui/format";

const LONGEST_PX = 110;

/** The longest bar of 1, 2 or 5 times a power of ten that fits. */
export function scaleBar(metresPerPixel: number, unit: { size: number; symbol: string }) {
  const most = (LONGEST_PX * metresPerPixel) / unit.size;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * ([5, 2].find((step) => step * power <= most) ?? 1);
  const isFar = unit.symbol === "m" && length >= 1000;
  return {
    pixels: (length * unit.size) / metresPerPixel,
    text: isFar ? measured(length / 1000, "km") : measured(length, unit.symbol),
  };
}
