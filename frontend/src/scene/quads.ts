/** The faces of voxels, as the API sends them. */
export interface PackedFaces {
  bend: number[][];
  grids: { origin: number[]; cell: number[] }[];
  faces: string;
}

type Vector = [number, number, number];

/** `corners` has four Earth-centred points for each face, counter-clockwise from outside. */
export interface Quads {
  corners: Float64Array;
  sides: Uint8Array;
  shades: Uint16Array;
}

const NUMBERS_PER_FACE = 6;
const AROUND = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
] as const;

export function bytesOf(base64: string): ArrayBuffer {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes.buffer;
}

export function quadsOf({ bend, grids, faces }: PackedFaces): Quads {
  const rows = new Uint16Array(bytesOf(faces));
  const count = rows.length / NUMBERS_PER_FACE;
  const quads = {
    corners: new Float64Array(12 * count),
    sides: new Uint8Array(count),
    shades: new Uint16Array(count),
  };
  const along = [0, 1, 2].map((axis) => curved(bend.map((vector) => vector[axis] ?? 0)));
  for (let face = 0; face < count; face++) {
    const [grid = 0, i = 0, j = 0, k = 0, side = 0, shade = 0] = rows.subarray(NUMBERS_PER_FACE * face);
    const { origin, cell } = grids[grid] as { origin: Vector; cell: Vector };
    const [axis, isFar] = [side >> 1, side & 1];
    AROUND.forEach(([one, other], corner) => {
      const steps: Vector = [0, 0, 0];
      steps[axis] = isFar;
      steps[(axis + 1) % 3] = isFar ? one : other;
      steps[(axis + 2) % 3] = isFar ? other : one;
      const x = origin[0] + cell[0] * (i + steps[0]);
      const y = origin[1] + cell[1] * (j + steps[1]);
      const z = origin[2] + cell[2] * (k + steps[2]);
      along.forEach(
        (coordinate, index) => (quads.corners[12 * face + 3 * corner + index] = coordinate(x, y, z)),
      );
    });
    quads.sides[face] = side;
    quads.shades[face] = shade;
  }
  return quads;
}

function curved([one = 0, a = 0, b = 0, c = 0, xx = 0, xy = 0, yy = 0, xz = 0, yz = 0]: number[]) {
  return (x: number, y: number, z: number) =>
    one + x * (a + xx * x + xy * y + xz * z) + y * (b + yy * y + yz * z) + c * z;
}

const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** The first face that a ray meets from outside, and how far along the ray that is. */
export function firstHit(
  { corners }: Quads,
  from: Vector,
  towards: Vector,
): { face: number; distance: number } | null {
  const at = (start: number) => [corners[start], corners[start + 1], corners[start + 2]] as Vector;
  let nearest = null;
  for (let start = 0; start < corners.length; start += 12) {
    const corner = at(start);
    const [one, other, arm] = [
      minus(at(start + 3), corner),
      minus(at(start + 9), corner),
      minus(from, corner),
    ];
    const [across, turned] = [cross(towards, other), cross(arm, one)];
    const size = dot(one, across);
    const [u, v, distance] = [
      dot(arm, across) / size,
      dot(towards, turned) / size,
      dot(other, turned) / size,
    ];
    const isInside = size > 0 && u >= 0 && u <= 1 && v >= 0 && v <= 1;
    if (isInside && distance > 0 && distance < (nearest?.distance ?? Infinity))
      nearest = { face: start / 12, distance };
  }
  return nearest;
}
