import { useCallback, useMemo } from "react";
import type { Feature } from "../../scene/picking";
import { Points } from "../../scene/Points";
import { positionOf } from "../../scene/positions";
import { useSurroundings } from "../elements/marks";
import { useDrops } from "../ground/apart";
import { LayerShapes } from "../project/LayerShapes";
import { select, useSelected, useShown } from "../project/view";
import { useGroundLayer } from "../ground/queries";
import { useBoreholes, useColours } from "./queries";

export function BoreholesScene() {
  const layer = useGroundLayer("boreholes");
  const { data: holes } = useBoreholes();
  const isShown = useShown("boreholes");
  const selected = useSelected("borehole");
  const [drops, colours, isIsolated] = [useDrops(), useColours(), useSurroundings() < 1];
  const look = useCallback(
    ({ name, top }: Feature) => ({ isSelected: name === selected?.name && (selected.top ?? top) === top }),
    [selected],
  );
  const collars = useMemo(
    () =>
      (holes ?? []).flatMap((hole) => {
        const position = positionOf(hole);
        return position ? [{ id: hole.name, name: hole.name, position }] : [];
      }),
    [holes],
  );
  if (!isShown || isIsolated) return null;
  return (
    <>
      {layer && (
        <LayerShapes
          layer={layer}
          look={look}
          drops={drops}
          colours={colours}
          onPick={({ name, top }) => select({ kind: "borehole", name, top })}
        />
      )}
      <Points points={collars} onPick={(name) => select({ kind: "borehole", name })} />
    </>
  );
}
