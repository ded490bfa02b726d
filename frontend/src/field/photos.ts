import { useEffect, useState } from "react";
import { picture } from "./store";

const KEPT_TYPES = ["image/jpeg", "image/png", "image/webp"];
const [MOST_BYTES, MOST_PIXELS, LONGEST_SIDE] = [8 << 20, 50e6, 4000];

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  return value;
});

/** CRC-32. The browser's digests are missing on a page without HTTPS. */
export function checksumOf(bytes: ArrayBuffer): number {
  let sum = ~0;
  for (const byte of new Uint8Array(bytes)) sum = (sum >>> 8) ^ (CRC_TABLE[(sum ^ byte) & 255] ?? 0);
  return ~sum >>> 0;
}

/** The file itself if the server will take it, and else a JPEG of it. */
export async function asPhoto(file: File): Promise<Blob> {
  const image = await createImageBitmap(file).catch(() =>
    Promise.reject(new Error(`${file.name} is not a picture that this browser can read.`)),
  );
  const { width, height } = image;
  if (KEPT_TYPES.includes(file.type) && file.size <= MOST_BYTES && width * height <= MOST_PIXELS) return file;
  const scale = Math.min(1, LONGEST_SIDE / Math.max(width, height));
  const canvas = new OffscreenCanvas(Math.round(width * scale), Math.round(height * scale));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: "image/jpeg", quality: 0.88 });
}

/** An address for a picture on this device. It is null if there is none, and undefined until that is known. */
export function usePicture(key: string): string | null | undefined {
  const [address, setAddress] = useState<string | null>();
  useEffect(() => {
    const made = picture(key).then((bytes) => (bytes ? URL.createObjectURL(new Blob([bytes])) : null));
    void made.then(setAddress);
    return () => void made.then((each) => each && URL.revokeObjectURL(each));
  }, [key]);
  return address;
}
