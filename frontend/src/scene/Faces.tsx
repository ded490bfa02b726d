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
  PrimitiveType,
} from "@cesium/core";
import { PerInstanceColorAppearance, Primitive } from "@cesium/engine";
import { useEffect, useEffectEvent } from "react";
import { useStage } from "./context";
import { targets } from "./picking";

/** `triangles` has the longitude, latitude and height of each corner in turn. */
export interface Face {
  unit: string;
  colour: string;
  triangles: number[];
}

function instanceOf({ unit, colour, triangles }: Face, isShaded: boolean): GeometryInstance {
  const points = Cartesian3.fromDegreesArrayHeights(triangles);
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
    id: { globalId: "", name: unit, unit },
    geometry: isShaded ? GeometryPipeline.computeNormal(geometry) : geometry,
    attributes: { color: ColorGeometryInstanceAttribute.fromColor(Color.fromCssColorString(colour)) },
  });
}

interface Props {
  faces: Face[];
  /** For a curved surface. A cut keeps the flat colour of its legend. */
  isShaded?: boolean;
  onPick(unit: string): void;
}

/** Surfaces in the ground, in its units' colours and seen from both sides. */
export function Faces({ faces, isShaded = false, onPick }: Props) {
  const { scene } = useStage();
  const pick = useEffectEvent(onPick);

  useEffect(() => {
    const geometryInstances = faces
      .filter(({ triangles }) => triangles.length)
      .map((face) => instanceOf(face, isShaded));
    if (!geometryInstances.length) return;
    const appearance = new PerInstanceColorAppearance({ flat: !isShaded, translucent: false });
    const primitive = new Primitive({ geometryInstances, appearance, asynchronous: false });
    scene.primitives.add(primitive);
    targets.set(primitive, { isSeeThrough: false, onPick: ({ name }) => pick(name) });
    scene.requestRender();
    return () => {
      scene.primitives.remove(primitive);
      scene.requestRender();
    };
  }, [scene, faces, isShaded]);
  return null;
}
