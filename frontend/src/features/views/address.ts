import * as v from "valibot";
import type { StoreApi } from "zustand";
import { useLooking } from "../elements/marks";
import { useSketch } from "../ground/sketch";
import { useMeasuring } from "../measure/MeasureDetails";
import { MOST_EXAGGERATION, useCamera, useView } from "../project/view";
import { useLook } from "../voxels/look";

const between = (least: number, most: number) => v.pipe(v.number(), v.minValue(least), v.maxValue(most));
const [text, texts, size, share] = [v.string(), v.array(v.string()), between(-1e6, 1e6), between(0, 1)];
const place = { longitude: between(-360, 360), latitude: between(-90, 90), height: between(-1e7, 1e7) };
const angle = between(-360, 360);
const points = v.array(v.object({ ...place, drop: v.optional(size), isInPlan: v.optional(v.boolean()) }));
const triple = v.tuple([size, size, size]);
const state = v.picklist(["shown", "hidden", "xray"]);
const operator = v.picklist(["=", "!=", "<", "<=", ">", ">=", "contains", "exists", "missing"]);

// A tool that changes the project is not for whoever gets the link.
const selection = v.variant("kind", [
  v.object({ kind: v.picklist(["ground", "terrain", "voxels", "zones", "measure"]) }),
  v.object({ kind: v.picklist(["region", "corridor", "excavation", "asset", "draft"]), id: text }),
  v.object({ kind: v.literal("sensor"), id: text, alarm: v.optional(text) }),
  v.object({ kind: v.picklist(["place", "element"]), assetId: text, globalId: text }),
  v.object({ kind: v.literal("stratum"), name: text, massId: v.optional(text) }),
  v.object({ kind: v.literal("borehole"), name: text, top: v.optional(size) }),
  v.object({ kind: v.literal("group"), key: text }),
  v.object({ kind: v.literal("overlay"), id: text, feature: v.optional(text) }),
]);

interface Part {
  schema: v.GenericSchema;
  get(): unknown;
  /** With undefined, it goes back to how a project opens. */
  set(value: never): void;
  isUsual(): boolean;
}

function field<State, Key extends keyof State>(
  store: StoreApi<State>,
  key: Key,
  schema: v.GenericSchema<State[Key]>,
): Part {
  const [get, usual] = [() => store.getState()[key], store.getInitialState()[key]];
  return {
    schema,
    get,
    set: (value?: State[Key]) =>
      void (json(value ?? usual) !== json(get()) && store.setState({ [key]: value ?? usual } as State)),
    isUsual: () => json(get()) === json(usual),
  };
}

/** Only what differs from the usual is listed, so that a link outlives a new kind of layer. */
function layers(areHidden: boolean): Part {
  const usual = useView.getInitialState().hidden;
  const get = () => {
    const { hidden } = useView.getState();
    return [...(areHidden ? hidden : usual)].filter((key) => !(areHidden ? usual : hidden).has(key)).sort();
  };
  function set(keys: string[] = []): void {
    const hidden = areHidden
      ? [...usual, ...keys]
      : [...useView.getState().hidden].filter((key) => !keys.includes(key));
    useView.setState({ hidden: new Set(hidden) });
  }
  return { schema: texts, get, set, isUsual: () => !get().length };
}

const eye: Part = {
  schema: v.tuple([
    place.longitude,
    place.latitude,
    place.height,
    between(0.01, 1e9),
    angle,
    between(-90, 90),
  ]),
  get() {
    const now = useCamera.getState().eye;
    return (
      now && [
        now.longitude,
        now.latitude,
        ...[now.height, now.span, now.heading, now.pitch].map((each) => Number(each.toFixed(2))),
      ]
    );
  },
  set(values?: number[]) {
    if (!values) return;
    const [longitude = 0, latitude = 0, height = 0, span = 1, heading = 0, pitch = 0] = values;
    useView.setState({ focus: [{ longitude, latitude, height }] });
    useCamera.setState({
      eye: { longitude, latitude, height, span, heading, pitch },
      leader: null,
      wanted: null,
    });
  },
  isUsual: () => !useCamera.getState().eye,
};

/** Saved views hold these names and forms, so they may be added to and never changed. */
const PARTS: Record<string, Part> = {
  at: eye,
  pick: field(useView, "selection", selection),
  hide: layers(true),
  show: layers(false),
  panes: field(useView, "panes", v.picklist(["3d", "both", "2d"])),
  map: field(useView, "baseMap", text),
  opacity: field(useView, "groundOpacity", between(0.01, 1)),
  exaggeration: field(useView, "exaggeration", between(1, MOST_EXAGGERATION)),
  apart: field(useView, "apart", share),
  cut: field(
    useView,
    "cut",
    v.object({
      ...place,
      turn: angle,
      shape: v.picklist(["plane", "level", "box"]),
      low: triple,
      high: triple,
    }),
  ),
  table: field(useView, "hasTable", v.boolean()),
  marks: field(useLooking, "marks", v.array(v.tuple([text, state]))),
  query: field(useLooking, "conditions", v.array(v.object({ field: text, operator, value: text }))),
  others: field(useLooking, "others", state),
  colour: field(useLooking, "colouring", text),
  points: field(useSketch, "points", points),
  measure: field(useMeasuring, "mode", v.picklist(["distance", "height", "area"])),
  fences: field(useSketch, "fences", v.array(points)),
  slice: field(useSketch, "sliceLevel", size),
  voxelColour: field(useLook, "colouring", text),
  voxelLeast: field(useLook, "least", v.number()),
  voxelMost: field(useLook, "most", v.number()),
  voxelKnown: field(useLook, "hidesMissing", v.boolean()),
  voxelZones: field(useLook, "hiddenZones", texts),
  voxelBox: field(useLook, "kept", v.pipe(v.array(v.tuple([share, share])), v.length(3))),
  voxelCorridor: field(useLook, "corridor", text),
};

export const STORES: Pick<StoreApi<object>, "subscribe" | "getInitialState" | "setState">[] = [
  useCamera,
  useView,
  useLooking,
  useSketch,
  useMeasuring,
  useLook,
];

// Eight decimals of a degree are a millimetre.
function json(value: unknown): string {
  return JSON.stringify(value, (_, each) =>
    typeof each === "number" && Math.abs(each) > 1e-4 ? Number(each.toFixed(8)) : each,
  );
}

/** How the project is being looked at, as what follows the # in its address. */
export function describeView(): string {
  const told = Object.entries(PARTS).filter(([, part]) => !part.isUsual() && v.is(part.schema, part.get()));
  return String(new URLSearchParams(told.map(([name, part]) => [name, json(part.get())])));
}

/** Shows what `describeView` gave. Returns the names of the parts that could not be read. */
export function showView(description: string): string[] {
  const given = new URLSearchParams(description);
  return Object.entries(PARTS).flatMap(([name, part]) => {
    const value = parsed(part, given.get(name));
    part.set(value as never);
    return given.has(name) && value === undefined ? name : [];
  });
}

function parsed({ schema }: Part, value: string | null): unknown {
  try {
    return v.parse(schema, JSON.parse(value ?? ""));
  } catch {
    return undefined;
  }
}

const STEPS = ["pick", "hide", "show", "panes", "map", "table", "marks", "query", "colour", "fences"];

/** Whether Back should undo the change between two views. It does not undo each turn of the camera. */
export function isStep(before: string, after: string): boolean {
  const [one, other] = [new URLSearchParams(before), new URLSearchParams(after)];
  return one.has("cut") !== other.has("cut") || STEPS.some((name) => one.get(name) !== other.get(name));
}
