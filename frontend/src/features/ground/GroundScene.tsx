import { useCallback, useMemo } from "react";
import type { Feature } from "../../scene/picking";
import { Points } from "../../scene/Points";
import { positionOf } from "../../scene/positions";
import { Tileset } from "../../scene/Tileset";
import { select, useSelected, useShown, useView } from "../project/view";
import { useBoreholes, useGroundLayer } from "./queries";

export function GroundScene() {
  return (
    <>
      <Strata kind="strata" />
      <Strata kind="contacts" />
      <Boreholes />
    </>
  );
}

function Strata({ kind }: { kind: "strata" | "contacts" }) {
  const layer = useGroundLayer(kind);
  const hidden = useView((view) => view.hidden);
  const opacity = useView((view) => view.groundOpacity);
  const selected = useSelected("stratum")?.name;
  const isShown = useCallback(({ unit }: Feature) => !hidden.has(`unit:${unit}`), [hidden]);
  const isSelected = useCallback(({ unit }: Feature) => unit === selected, [selected]);
  if (!layer || hidden.has(kind)) return null;
  return (
    <Tileset
      key={layer.id}
      layer={layer}
      // The eye looks through a dozen faces at once, so each must be far clearer than the whole.
      opacity={opacity ** 2}
      isShown={isShown}
      isSelected={isSelected}
      onPick={({ unit = "" }) => select({ kind: "stratum", name: unit })}
    />
  );
}

function Boreholes() {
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
          key={layer.id}
          layer={layer}
          isSelected={isSelected}
          onPick={({ name, top }) => select({ kind: "borehole", name, top })}
        />
      )}
      <Points points={collars} onPick={(name) => select({ kind: "borehole", name })} />
    </>
  );
}
