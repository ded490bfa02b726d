import { useCallback, useMemo } from "react";
import type { Feature } from "../../scene/picking";
import { Points } from "../../scene/Points";
import { positionOf } from "../../scene/positions";
import { Tileset } from "../../scene/Tileset";
import { select, useSelected, useShown } from "../project/view";
import { useGroundLayer } from "../ground/queries";
import { useBoreholes } from "./queries";

export function BoreholesScene() {
  const layer = useGroundLayer("boreholes");
  const { data: holes } = useBoreholes();
  const isShown = useShown("boreholes");
  const selected = useSelected("borehole");
  const isSelected = useCallback(
    ({ name, top }: Feature) => name === selected?.name && (selected.top ?? top) === top,
    [selected],
  );
  const collars = useMemo(
    () =>
      (holes ?? []).flatMap((hole) => {
        const position = positionOf(hole);
        return position ? [{ name: hole.name, position }] : [];
      }),
    [holes],
  );
  if (!isShown) return null;
  return (
    <>
      {layer && (
        <Tileset
          layer={layer}
          isSelected={isSelected}
          onPick={({ name, top }) => select({ kind: "borehole", name, top })}
        />
      )}
      <Points points={collars} onPick={(name) => select({ kind: "borehole", name })} />
    </>
  );
}
