import type { AssetIndex } from "../../api/types";

export interface Model {
  id: string;
  name: string;
  index: AssetIndex;
}

export interface Node {
  /** Lasts from one version of a model to the next. */
  key: string;
  kind: "asset" | "place" | "group" | "element";
  name: string;
  ifcClass: string;
  assetId: string;
  globalId: string;
  /** Of the elements in it, however deep. */
  count: number;
  parent: Node | null;
  children: Node[];
}

export interface Forest {
  byPlace: Node[];
  byClass: Node[];
  /** An element is in both trees. This has the one in `byPlace`. */
  nodes: Map<string, Node>;
}

// A longer list is easier to read by class.
const MOST_UNGROUPED = 12;
const ORDER = new Intl.Collator("en", { numeric: true }).compare;

export function keyOf(kind: "asset" | "place" | "element", assetId: string, globalId = ""): string {
  return `${kind}/${assetId}/${globalId}`;
}

export function classKey(ifcClass: string): string {
  return `class/${ifcClass}`;
}

/** "IfcCurtainWall" gives "Curtain wall". */
export function classTitle(ifcClass: string): string {
  return ifcClass.replace(/^Ifc/, "").replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

export function forestOf(models: Model[]): Forest {
  const nodes = new Map<string, Node>();

  function add(parent: Node | null, own: Pick<Node, "key" | "kind" | "name"> & Partial<Node>): Node {
    const node: Node = { ifcClass: "", assetId: "", globalId: "", count: 0, ...own, parent, children: [] };
    parent?.children.push(node);
    if (!nodes.has(node.key)) nodes.set(node.key, node);
    if (node.kind === "element") for (let up: Node | null = node; up; up = up.parent) up.count += 1;
    return node;
  }

  function addByClass(parent: Node | null, elements: Node[], keyFor: (ifcClass: string) => string): Node[] {
    const classes = [...Map.groupBy(elements, (each) => each.ifcClass)].sort(([a], [b]) => ORDER(a, b));
    return classes.map(([ifcClass, members]) => {
      const group = add(parent, {
        key: keyFor(ifcClass),
        kind: "group",
        name: classTitle(ifcClass),
        ifcClass,
      });
      for (const each of members) add(group, { ...each, count: 0 });
      return group;
    });
  }

  const all: Node[][] = [];
  const byPlace = models.map(({ id: assetId, name, index }) => {
    const root = add(null, { key: keyOf("asset", assetId), kind: "asset", name, assetId });
    const places = index.places.map(({ global_id: globalId, name, ifc_class: ifcClass, parent }) => {
      const holder = nodes.get(keyOf("place", assetId, parent)) ?? root;
      return add(holder, {
        key: keyOf("place", assetId, globalId),
        kind: "place",
        name,
        ifcClass,
        assetId,
        globalId,
      });
    });
    const elements = index.global_ids.map((globalId, number): Node => {
      const [name = "", ifcClass = ""] = [index.names[number], index.classes[number]];
      const [key, parent] = [
        keyOf("element", assetId, globalId),
        places[index.holders[number] ?? -1] ?? root,
      ];
      return { key, kind: "element", name, ifcClass, assetId, globalId, count: 0, parent, children: [] };
    });
    all.push(elements);
    for (const [holder, held] of Map.groupBy(elements, (each) => each.parent as Node)) {
      if (held.length > MOST_UNGROUPED) addByClass(holder, held, (ifcClass) => `${holder.key}/${ifcClass}`);
      else for (const each of held) add(holder, each);
    }
    return root;
  });
  for (const node of nodes.values()) node.children = node.children.filter(({ count }) => count);
  return { byPlace, byClass: addByClass(null, all.flat(), classKey), nodes };
}

export function elementsIn(node: Node, found: Node[] = []): Node[] {
  if (node.kind === "element") found.push(node);
  for (const child of node.children) elementsIn(child, found);
  return found;
}

export interface Row {
  node: Node;
  level: number;
  /** Among its siblings, from 1. */
  number: number;
  siblings: number;
}

export function rowsOf(nodes: Node[], open: ReadonlySet<string>, level = 1, rows: Row[] = []): Row[] {
  nodes.forEach((node, index) => {
    rows.push({ node, level, number: index + 1, siblings: nodes.length });
    if (open.has(node.key)) rowsOf(node.children, open, level + 1, rows);
  });
  return rows;
}

export type State = "shown" | "hidden" | "xray";

/** A node's key, or "*" for everything. A later mark overrides an earlier one. */
export type Mark = [key: string, state: State];

/** The state of each element that is not simply shown, by its key. */
export function statesOf({ byPlace, nodes }: Forest, marks: Mark[]): Map<string, State> {
  const states = new Map<string, State>();
  for (const [key, state] of marks) {
    const marked = key === "*" ? byPlace : [nodes.get(key) ?? []].flat();
    for (const element of marked.flatMap((node) => elementsIn(node))) {
      if (state === "shown") states.delete(element.key);
      else states.set(element.key, state);
    }
  }
  return states;
}
