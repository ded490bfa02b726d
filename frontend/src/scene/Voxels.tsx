import {
  BoundingSphere,
  Color,
  ComponentDatatype,
  Geometry,
  GeometryAttribute,
  GeometryAttributes,
  GeometryInstance,
  PrimitiveType,
  Ray,
  type Cartesian2,
  type Cartesian3,
} from "@cesium/core";
import { PerInstanceColorAppearance, Primitive } from "@cesium/engine";
import { useCallback, useMemo } from "react";
import { useStage, useWarp } from "./context";
import { geodetic } from "./poses";
import type { Position, Triple } from "./positions";
import { usePrimitive } from "./primitives";
import { firstHit, quadsOf, type PackedFaces, type Quads } from "./quads";

// West, east, south, north, down and up. The top has the very colour of the legend.
const LIGHT = [0.74, 0.8, 0.89, 0.68, 0.6, 1];

const VERTEX = `
in vec3 position3DHigh;
in vec3 position3DLow;
in vec4 color;
in vec2 st;
in float batchId;
out vec4 v_color;
out vec2 v_st;
void main() {
  v_color = color;
  v_st = st;
  gl_Position = czm_modelViewProjectionRelativeToEye * czm_computePosition();
}`;
// A cell's edges show once it is a few pixels wide.
const FRAGMENT = `
in vec4 v_color;
in vec2 v_st;
void main() {
  vec2 pixel = fwidth(v_st);
  vec2 edge = (1.0 - smoothstep(0.0, 1.0, min(v_st, 1.0 - v_st) / pixel)) * (1.0 - smoothstep(0.1, 0.25, pixel));
  out_FragColor = czm_gammaCorrect(vec4(v_color.rgb * (1.0 - 0.2 * max(edge.x, edge.y)), 1.0));
}`;

function geometryOf({ corners, sides, shades }: Quads, colours: string[]): Geometry {
  const palettes = LIGHT.map((light) =>
    colours.map((text) => {
      const bytes = Color.fromCssColorString(text)
        .toBytes()
        .map((byte) => byte * light);
      return Uint8Array.from([...bytes, ...bytes, ...bytes, ...bytes]);
    }),
  );
  const [tints, spots] = [new Uint8Array(16 * sides.length), new Float32Array(8 * sides.length)];
  const indices = new Uint32Array(6 * sides.length);
  sides.forEach((side, face) => {
    const first = 4 * face;
    tints.set(palettes[side]?.[shades[face] ?? 0] ?? [], 16 * face);
    spots.set([0, 0, 1, 0, 1, 1, 0, 1], 8 * face);
    indices.set([first, first + 1, first + 2, first, first + 2, first + 3], 6 * face);
  });
  const { DOUBLE, FLOAT, UNSIGNED_BYTE } = ComponentDatatype;
  const attributes = Object.assign(new GeometryAttributes(), {
    position: new GeometryAttribute({
      componentDatatype: DOUBLE,
      componentsPerAttribute: 3,
      values: corners,
    }),
    st: new GeometryAttribute({ componentDatatype: FLOAT, componentsPerAttribute: 2, values: spots }),
    color: new GeometryAttribute({
      componentDatatype: UNSIGNED_BYTE,
      componentsPerAttribute: 4,
      normalize: true,
      values: tints,
    }),
  });
  const boundingSphere = BoundingSphere.fromVertices(corners as unknown as number[]);
  return new Geometry({ attributes, indices, primitiveType: PrimitiveType.TRIANGLES, boundingSphere });
}

interface Props {
  view: PackedFaces & { legend: { colour: string }[] };
  onPick(face: number, position: Position): void;
}

/** The outer faces of voxels, as one mesh. */
export function Voxels({ view, onPick }: Props) {
  const [{ scene }, warp] = [useStage(), useWarp()];
  const quads = useMemo(() => (view.faces ? quadsOf(view) : null), [view]);

  function pick(pixel: Cartesian2): void {
    const ray = warp.sight(scene, pixel);
    const plain = ({ x, y, z }: Cartesian3): Triple => [x, y, z];
    const hit = ray && quads && firstHit(quads, plain(ray.origin), plain(ray.direction));
    if (hit) onPick(hit.face, geodetic(Ray.getPoint(ray, hit.distance)));
  }

  const make = useCallback(() => {
    if (!quads) return null;
    const geometry = geometryOf(
      quads,
      view.legend.map(({ colour }) => colour),
    );
    const shaders = { vertexShaderSource: VERTEX, fragmentShaderSource: FRAGMENT };
    return new Primitive({
      geometryInstances: new GeometryInstance({ geometry }),
      appearance: new PerInstanceColorAppearance({
        ...shaders,
        flat: true,
        translucent: false,
        closed: true,
      }),
      asynchronous: false,
      compressVertices: false,
    });
  }, [view, quads]);
  usePrimitive(make, { onPick: (_, pixel) => pick(pixel) });
  return null;
}
