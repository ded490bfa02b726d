import { useCallback } from "react";
import type { Feature } from "../../scene/picking";
import { Tileset } from "../../scene/Tileset";
import { select, useSelected, useView } from "../project/view";
import { useGroundLayer } from "./queries";

export function GroundScene() {
  return (
    <>
      <Strata kind="strata" />
      <Strata kind="contacts" />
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
