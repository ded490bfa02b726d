import { useMemo } from "react";
import type { Layer } from "../../api/types";
import { Shapes } from "../../map/Shapes";
import { LayerPlan } from "../project/LayerPlan";
import { select, useSelected, useView } from "../project/view";
import { useAssets, useElement, useStructures } from "./queries";

/** Each structure from above, and the box of the selected element. */
export function StructuresMap() {
  const [{ data: assets }, hidden] = [useAssets(), useView((view) => view.hidden)];
  const [selected, picked] = [useSelected("asset"), useSelected("element")];
  const element = useElement(picked?.assetId ?? null, picked?.globalId ?? "").data;
  const outlines = useMemo(
    () =>
      (assets ?? []).flatMap(({ id, name, outline }) =>
        hidden.has(`asset:${id}`) ? [] : { id, name, geometry: outline },
      ),
    [assets, hidden],
  );
  const largestFirst = useStructures()
    .filter(({ asset }) => !hidden.has(`asset:${asset.id}`))
    .sort((a, b) => boxArea(b.layer) - boxArea(a.layer));
  const box = useMemo(() => (element ? [{ id: "box", geometry: element.outline }] : []), [element]);
  return (
    <>
      {largestFirst.map(({ layer }, index) => (
        <LayerPlan key={layer.id} layer={layer} rank={4 + index / largestFirst.length} />
      ))}
      <Shapes
        shapes={outlines}
        colour="line-strong"
        size={0.5}
        fill={0.01}
        rank={5}
        selected={selected?.id}
        onPick={(id) => select({ kind: "asset", id })}
      />
      <Shapes shapes={box} colour="highlight" selected="box" rank={7} />
    </>
  );
}

function boxArea({ extent }: Layer): number {
  const side = (axis: number) => {
    const values = extent.coordinates.flat().map((point) => point[axis] ?? 0);
    return Math.max(...values) - Math.min(...values);
  };
  return side(0) * side(1);
}
