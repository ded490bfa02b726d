import {
  BoundingSphere,
  Cartesian3,
  Color,
  ColorGeometryInstanceAttribute,
  ComponentDatatype,
  Geometry,
  GeometryAttribute,
  GeometryAttributes,
  GeometryInstance,
  GeometryPipeline,
  Matrix4,
  PrimitiveType,
} from "@cesium/core";
import { PerInstanceColorAppearance, Primitive } from "@cesium/engine";
import { useCallback } from "react";
import { token } from "../ui/theme";
import { useSettled } from "../ui/useSettled";
import { useCut } from "./context";
import { clipped } from "./cuts";
import type { Feature, Target } from "./picking";
import { axesOf, into } from "./poses";
import type { Cut, Pose, Triple } from "./positions";
import { usePrimitive } from "./primitives";
import { HIGHLIGHT_SHARE, opacityOf, type Look } from "./tiles";

/** `triangles` has the longitude, latitude and height of each corner in turn. */
export interface Face {
  unit: string;
  colour: string;
  triangles: number[];
}

function instanceOf(id: Feature, points: Cartesian3[], colour: Color, isShaded = false): GeometryInstance {
  const attributes = new GeometryAttributes();
  attributes.position = new GeometryAttribute({
    componentDatatype: ComponentDatatype.DOUBLE,
    componentsPerAttribute: 3,
    values: Float64Array.from(Cartesian3.packArray(points)),
  });
  const boundingSphere = BoundingSphere.fromPoints(points);
  const indices = Uint32Array.from(points.keys());
  const geometry = new Geometry({
    attributes,
    indices,
    primitiveType: PrimitiveType.TRIANGLES,
    boundingSphere,
  });
  return new GeometryInstance({
    id,
    geometry: isShaded ? GeometryPipeline.computeNormal(geometry) : geometry,
    attributes: { color: ColorGeometryInstanceAttribute.fromColor(colour) },
  });
}

function primitiveOf(geometryInstances: GeometryInstance[], flat: boolean, translucent = false) {
  if (!geometryInstances.length) return null;
  const appearance = new PerInstanceColorAppearance({ flat, translucent });
  return new Primitive({ geometryInstances, appearance, asynchronous: false });
}

function keptOf(points: Cartesian3[], cut: Cut | null): Cartesian3[] {
  if (!cut) return points;
  const [toCut, toEarth] = [into(cut), axesOf(cut)];
  const local = points.map(
    (each) => Cartesian3.pack(Matrix4.multiplyByPoint(toCut, each, each), []) as Triple,
  );
  return clipped(cut, local).map((each) =>
    Matrix4.multiplyByPoint(toEarth, new Cartesian3(...each), new Cartesian3()),
  );
}

interface Props {
  faces: Face[];
  /** For a curved surface. A cut keeps the flat colour of its legend. */
  isShaded?: boolean;
  onPick(unit: string): void;
}

/** Surfaces in the ground, in its units' colours and seen from both sides. */
export function Faces({ faces, isShaded = false, onPick }: Props) {
  const cut = useSettled(useCut());
  const make = useCallback(() => {
    const instances = faces.flatMap(({ unit, colour, triangles }) => {
      const points = triangles.length ? keptOf(Cartesian3.fromDegreesArrayHeights(triangles), cut) : [];
      const feature = { globalId: "", name: unit, unit };
      return points.length ? instanceOf(feature, points, Color.fromCssColorString(colour), isShaded) : [];
    });
    return primitiveOf(instances, !isShaded);
  }, [faces, isShaded, cut]);
  usePrimitive(make, { onPick: ({ name }) => onPick(name) });
  return null;
}

/** `triangles` has the x, y and z of each corner in turn, in the axes of the cut. */
export interface Cap {
  feature: Feature;
  colour: string;
  normal: number[];
  triangles: number[];
}

interface CapsProps extends Target {
  caps: Cap[];
  pose: Pose;
  look: Look;
  /** Those of a higher rank lie over the others, as a pile's must over that of its stratum. */
  rank: number;
  /** Whether these are the ones that can be seen through, or the others. */
  isClear: boolean;
}

// Solids of one layer may overlap too, and faces in one plane would flicker.
const [STEPS, STEP_M] = [5, 0.002];
const DARKER = 0.44;
const PULL_PER_RANK = 4e-4;

/** What closes solids where they are cut. */
export function Caps({ caps, pose, look, rank, isClear, ...target }: CapsProps) {
  const make = useCallback(() => {
    const [axes, highlight] = [axesOf(pose), Color.fromCssColorString(token("highlight"))];
    const instances = caps.flatMap(({ feature, colour, normal, triangles }, number) => {
      const paint = look(feature);
      if (paint.opacity === 0 || (paint.opacity ?? 1) < 1 !== isClear) return [];
      const out = rank && (number % STEPS) * STEP_M;
      const lifted = triangles.map((value, index) => value + out * (normal[index % 3] ?? 0));
      const points = Cartesian3.unpackArray(lifted).map((each) => Matrix4.multiplyByPoint(axes, each, each));
      const own = Color.fromCssColorString(paint.colour ?? colour);
      // Or a wall's would not show against the next, nor an interval's on the stratum of its colour.
      if (rank) own.darken(DARKER / rank, own);
      if (paint.isSelected) Color.lerp(own, highlight, HIGHLIGHT_SHARE, own);
      return instanceOf(feature, points, own.withAlpha(opacityOf(paint)));
    });
    return primitiveOf(instances, true, isClear);
  }, [caps, pose, look, rank, isClear]);
  usePrimitive(make, { ...target, isSeeThrough: () => isClear }, rank * PULL_PER_RANK);
  return null;
}
