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

function instanceOf({ unit, colour, triangles }: Face): GeometryInstance {
  const points = Cartesian3.fromDegreesArrayHeights(triangles);
  const attributes = new GeometryAttributes();
  attributes.position = new GeometryAttribute({
    componentDatatype: ComponentDatatype.DOUBLE,
    componentsPerAttribute: 3,
    values: Float64Array.from(Cartesian3.packArray(points)),
  });
  const boundingSphere = BoundingSphere.fromPoints(points);
  return new GeometryInstance({
    id: { globalId: "", name: unit, unit },
    geometry: new Geometry({ attributes, primitiveType: PrimitiveType.TRIANGLES, boundingSphere }),
    attributes: { color: ColorGeometryInstanceAttribute.fromColor(Color.fromCssColorString(colour)) },
  });
}

/** Cuts through the ground, in flat colours and seen from both sides. */
export function Faces({ faces, onPick }: { faces: Face[]; onPick(unit: string): void }) {
  const { scene } = useStage();
  const pick = useEffectEvent(onPick);

  useEffect(() => {
    const geometryInstances = faces.filter(({ triangles }) => triangles.length).map(instanceOf);
    if (!geometryInstances.length) return;
    const appearance = new PerInstanceColorAppearance({ flat: true, translucent: false });
    const primitive = new Primitive({ geometryInstances, appearance, asynchronous: false });
    scene.primitives.add(primitive);
    targets.set(primitive, { isSeeThrough: false, onPick: ({ name }) => pick(name) });
    scene.requestRender();
    return () => {
      scene.primitives.remove(primitive);
      scene.requestRender();
    };
  }, [scene, faces]);
  return null;
}
