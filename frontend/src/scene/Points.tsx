import { BoundingSphere, Cartesian2, Color, DistanceDisplayCondition } from "@cesium/core";
import { LabelCollection, PointPrimitiveCollection, VerticalOrigin } from "@cesium/engine";
import { useEffect, useEffectEvent, useRef } from "react";
import { token } from "../ui/theme";
import { useCut, useStage, useWarp } from "./context";
import { keeps } from "./cuts";
import { targets } from "./picking";
import type { Position } from "./positions";

interface Props {
  points: { id: string; name: string; position: Position }[];
  /** Without it, they are small and white. */
  colour?: string;
  onPick(id: string): void;
}

const INK = Color.fromCssColorString("#1b2127");
const MOST_LABELS = 500;
// Clear of the surface that they lie on.
const LIFT_M = 0.6;

/** Dots that can be clicked, with their names once the camera is near. */
export function Points({ points, colour, onPick }: Props) {
  const [{ scene }, warp, cut] = [useStage(), useWarp(), useCut()];
  const drawn = useRef<(PointPrimitiveCollection | LabelCollection)[]>([]);
  const pick = useEffectEvent(onPick);

  useEffect(() => {
    const dots = scene.primitives.add(new PointPrimitiveCollection()) as PointPrimitiveCollection;
    const labels = scene.primitives.add(new LabelCollection()) as LabelCollection;
    targets.set(dots, { onPick: ({ globalId }) => pick(globalId) });
    drawn.current = [dots, labels];
    const placed = points.map(({ id, name, position }) => ({
      id: { globalId: id, name },
      position: warp.shown({ ...position, height: position.height + LIFT_M / warp.exaggeration }),
    }));
    // Names appear at a distance from which only a dozen or two are in view.
    const { radius } = BoundingSphere.fromPoints(placed.map(({ position }) => position));
    const near = new DistanceDisplayCondition(0, Math.max(60, (8 * radius) / Math.sqrt(points.length || 1)));
    for (const { id, position } of placed) {
      dots.add({
        id,
        position,
        pixelSize: colour ? 8 : 4,
        color: Color.fromCssColorString(colour ?? "white"),
        outlineColor: INK.withAlpha(0.7),
        outlineWidth: 1,
      });
      if (points.length > MOST_LABELS) continue;
      labels.add({
        position,
        text: id.name,
        font: `500 12px ${token("font")}`,
        showBackground: true,
        backgroundColor: INK.withAlpha(0.75),
        backgroundPadding: new Cartesian2(4, 3),
        // Or the letters and their background would flicker through each other.
        disableDepthTestDistance: Infinity,
        verticalOrigin: VerticalOrigin.BOTTOM,
        pixelOffset: new Cartesian2(5, -5),
        distanceDisplayCondition: near,
      });
    }
    scene.requestRender();
    return () => {
      scene.primitives.remove(dots);
      scene.primitives.remove(labels);
      scene.requestRender();
    };
  }, [scene, points, colour, warp]);

  useEffect(() => {
    points.forEach(({ position }, index) => {
      const show = keeps(cut, position);
      for (const each of drawn.current) if (index < each.length) each.get(index).show = show;
    });
    scene.requestRender();
  }, [scene, points, colour, warp, cut]);
  return null;
}
