import { useMemo } from "react";
import type { Look } from "../../scene/tiles";
import { token } from "../../ui/theme";
import { TONES, useSeverities, type Severity } from "../alarms/queries";
import { useAbsent } from "../excavations/queries";
import { useView } from "../project/view";
import { useSensors } from "../sensors/queries";
import { useLooking, XRAY_OPACITY } from "./marks";
import { nodeKeyOf, useForest, useFound, useLegend, type Ids } from "./queries";
import { elementsIn, keyOf, statesOf, type State } from "./tree";

export const NO_VALUE_COLOUR = "#d9dbde";

const OPACITIES: Record<State, number> = { shown: 1, xray: XRAY_OPACITY, hidden: 0 };

function keysOf(ids: Ids): string[] {
  return Object.entries(ids).flatMap(([assetId, own]) => own.map((id) => keyOf("element", assetId, id)));
}

interface Looks {
  lookOf(assetId: string): Look;
  /** Whether some of its elements are set apart, which a simpler level would hide. */
  isMarked(assetId: string): boolean;
  isRecoloured: boolean;
}

/** How each element is drawn, by the tree's marks, the query, the colouring, alarms and the selection. */
export function useLooks(): Looks {
  const { marks, others } = useLooking();
  const selected = useView(({ selection }) =>
    selection?.kind === "asset" ? undefined : nodeKeyOf(selection),
  );
  const isBranch = selected !== undefined && !selected.startsWith("element/");
  const [forest, ids, legend] = [
    useForest(marks.length > 0 || isBranch).data,
    useFound().data?.ids,
    useLegend().data,
  ];

  const [{ data: sensors }, severities] = [useSensors(), useSeverities()];
  const absent = useAbsent();
  const tints = useMemo(() => {
    const alarmed = (severity: Severity) =>
      (sensors ?? []).flatMap(({ id, asset, element }) =>
        asset && severities.get(id) === severity
          ? [[keyOf("element", asset, element), token(TONES[severity])] as const]
          : [],
      );
    return new Map([...alarmed("warning"), ...alarmed("critical")]);
  }, [sensors, severities]);
  const states = useMemo(() => forest && statesOf(forest, marks), [forest, marks]);
  const found = useMemo(() => ids && new Set(keysOf(ids)), [ids]);
  const colours = useMemo(
    () =>
      legend && new Map(legend.entries.flatMap(({ ids, colour }) => keysOf(ids).map((key) => [key, colour]))),
    [legend],
  );

  return useMemo(() => {
    const branch = forest?.nodes.get(selected ?? "");
    const chosen = new Set(branch ? elementsIn(branch).map(({ key }) => key) : [selected]);
    const looks = new Map<string, Look>();
    const made =
      (assetId: string): Look =>
      ({ globalId }) => {
        const key = keyOf("element", assetId, globalId);
        const isFound = found?.has(key);
        return {
          opacity: Math.min(
            absent.has(globalId) ? 0 : OPACITIES[states?.get(key) ?? "shown"],
            isFound === false ? OPACITIES[others] : 1,
          ),
          // Results are lit unless that would hide their colours, or the one that is selected.
          isSelected: chosen.has(key) || Boolean(isFound && !colours && !selected),
          tint: tints.get(key),
          colour: colours && (colours.get(key) ?? NO_VALUE_COLOUR),
        };
      };
    const lookOf = (assetId: string) =>
      looks.get(assetId) ?? (looks.set(assetId, made(assetId)).get(assetId) as Look);
    const isMarked = (assetId: string) =>
      Boolean(marks.length || found || colours) ||
      [...tints.keys()].some((key) => key.startsWith(keyOf("element", assetId, "")));
    return { lookOf, isMarked, isRecoloured: Boolean(colours) };
  }, [forest, selected, marks, states, found, others, colours, tints, absent]);
}
