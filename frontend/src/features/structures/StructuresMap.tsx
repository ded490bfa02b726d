import { useMemo } from "react";
import { Shapes } from "../../map/Shapes";
import { select, useSelected, useView } from "../project/view";
import { useAssets, useElement } from "./queries";

/** The edge of each structure, and the box of the selected element. */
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
  const box = useMemo(() => (element ? [{ id: "box", geometry: element.outline }] : []), [element]);
  return (
    <>
      <Shapes
        shapes={outlines}
        colour="muted"
        size={1.5}
        fill={0.12}
        rank={5}
        selected={selected?.id}
        onPick={(id) => select({ kind: "asset", id })}
      />
      <Shapes shapes={box} colour="highlight" selected="box" rank={7} />
    </>
  );
}
