import "./elements.css";
import { useMemo, useState } from "react";
import { Loaded } from "../../ui/Loaded";
import { Segments } from "../../ui/Segments";
import { attempt } from "../../ui/Toasts";
import { select, setShown, useView } from "../project/view";
import { mark, useLooking } from "./marks";
import { idsIn, nodeKeyOf, selectionOf, useForest, useZoomToElements } from "./queries";
import { classKey, elementsIn, statesOf, type Forest, type Node } from "./tree";
import { TreeList } from "./TreeList";

/** One tree over all of the project's models. */
export function TreePanel() {
  const [grouping, setGrouping] = useState<"byPlace" | "byClass">("byPlace");
  return (
    <div className="tree-panel">
      <Segments
        label="Order of the tree"
        choices={{ byPlace: "By place", byClass: "By class" }}
        value={grouping}
        onChange={setGrouping}
      />
      <Loaded query={useForest()}>
        {(forest) => <Tree key={grouping} forest={forest} grouping={grouping} />}
      </Loaded>
    </div>
  );
}

function Tree({ forest, grouping }: { forest: Forest; grouping: "byPlace" | "byClass" }) {
  const [marks, hidden, zoom] = [
    useLooking((looking) => looking.marks),
    useView((view) => view.hidden),
    useZoomToElements(),
  ];
  const selected = forest.nodes.get(useView(({ selection }) => nodeKeyOf(selection)) ?? "");

  const shownIn = useMemo(() => {
    const [states, counts] = [statesOf(forest, marks), new Map<Node, number>()];
    return function count(node: Node): number {
      if (node.kind === "element")
        return Number(states.get(node.key) !== "hidden" && !hidden.has(`asset:${node.assetId}`));
      if (!counts.has(node))
        counts.set(
          node,
          node.children.reduce((sum, child) => sum + count(child), 0),
        );
      return counts.get(node) ?? 0;
    };
  }, [forest, marks, hidden]);

  function toggle(node: Node): void {
    if (shownIn(node) === node.count) return mark(node.key, "hidden");
    mark(node.key, "shown");
    for (const id of new Set(elementsIn(node).map(({ assetId }) => assetId))) setShown(`asset:${id}`, true);
  }

  const path: string[] = [];
  for (let up = selected?.parent; up; up = up.parent) path.push(up.key);
  return (
    <TreeList
      roots={forest[grouping]}
      selected={selected?.key}
      above={grouping === "byClass" && selected?.kind === "element" ? [classKey(selected.ifcClass)] : path}
      shownIn={shownIn}
      onSelect={(node) => select(selectionOf(node))}
      onToggle={toggle}
      onZoom={(node) => attempt(zoom(idsIn(node)))}
    />
  );
}
