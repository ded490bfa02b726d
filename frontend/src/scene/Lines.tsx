import {
  ArcType,
  Color,
  ColorGeometryInstanceAttribute,
  GeometryInstance,
  PolylineGeometry,
} from "@cesium/core";
import { PolylineColorAppearance, Primitive } from "@cesium/engine";
import { useCallback } from "react";
import { cartesian } from "./poses";
import type { Position } from "./positions";
import { usePrimitive } from "./primitives";

interface Props {
  lines: { id: string; points: Position[] }[];
  colour: string;
  onPick(id: string): void;
}

const WIDTH_PX = 3;

export function Lines({ lines, colour, onPick }: Props) {
  const make = useCallback(() => {
    const color = ColorGeometryInstanceAttribute.fromColor(Color.fromCssColorString(colour));
    const shape = {
      width: WIDTH_PX,
      arcType: ArcType.NONE,
      vertexFormat: PolylineColorAppearance.VERTEX_FORMAT,
    };
    const geometryInstances = lines.flatMap(({ id, points }) => {
      const line = new PolylineGeometry({ positions: points.map(cartesian), ...shape });
      const geometry = PolylineGeometry.createGeometry(line);
      return geometry
        ? new GeometryInstance({ id: { globalId: id, name: "" }, geometry, attributes: { color } })
        : [];
    });
    const appearance = new PolylineColorAppearance({ translucent: false });
    return geometryInstances.length
      ? new Primitive({ geometryInstances, appearance, asynchronous: false })
      : null;
  }, [lines, colour]);
  usePrimitive(make, { onPick: ({ globalId }) => onPick(globalId) });
  return null;
}
