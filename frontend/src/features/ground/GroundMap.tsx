import { useMemo } from "react";
import { Shapes } from "../../map/Shapes";
import { LayerPlan } from "../project/LayerPlan";
import { select, useSelected, useShown, useView } from "../project/view";
import { useGroundLayer, useStrata } from "./queries";
import { lineOf, pointOf, polygonOf, useSketch } from "./sketch";

/** The strata from above, where the selected stratum lies, fences, and what a tool has marked. */
export function GroundMap() {
  const layer = useGroundLayer("strata");
  const selection = useView((view) => view.selection);
  const [isShown, opacity] = [useShown("strata"), useView((view) => view.groundOpacity)];
  const name = useSelected("stratum")?.name;
  const stratum = useStrata().data?.find((each) => each.name === name);
  const { points, fences } = useSketch();
  const isDrawing = selection?.kind === "tool" || selection?.kind === "measure";
  const isOutline = selection?.kind === "tool" && ["volumes", "extent", "region"].includes(selection.tool);

  const extent = useMemo(() => (layer ? [{ id: "ground", geometry: layer.extent }] : []), [layer]);
  const outcrop = useMemo(
    () => (stratum ? [{ id: stratum.name, geometry: stratum.outline }] : []),
    [stratum],
  );
  const drawn = useMemo(() => {
    const way = points.length > 1 ? [(isOutline ? polygonOf : lineOf)(points)] : [];
    const marks = isDrawing ? [...way, ...points.map(pointOf)] : [];
    return [...fences.map(lineOf), ...marks].map((geometry, index) => ({ id: String(index), geometry }));
  }, [points, fences, isDrawing, isOutline]);
  return (
    <>
      {layer && isShown && !stratum && <LayerPlan layer={layer} rank={1} opacity={0.6 * opacity} />}
      <Shapes
        shapes={extent}
        colour="land"
        fill={0.01}
        rank={1}
        selected={selection?.kind}
        onPick={() => select({ kind: "ground" })}
      />
      {stratum && <Shapes shapes={outcrop} colour={stratum.colour} fill={0.7} rank={2} />}
      <Shapes shapes={drawn} colour="accent" size={3} rank={20} />
    </>
  );
}
