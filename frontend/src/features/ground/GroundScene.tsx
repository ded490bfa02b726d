import { useCallback } from "react";
import type { Feature } from "../../scene/picking";
import { Tileset } from "../../scene/Tileset";
import { select, useSelected, useShown, useView } from "../project/view";
import { CutsScene } from "./CutsScene";
import { useGroundLayer } from "./queries";

export function GroundScene() {
  return (
    <>
      <Strata kind="strata" />
      <Strata kind="contacts" />
      <Water />
      <CutsScene />
    </>
  );
}

function Strata({ kind }: { kind: "strata" | "contacts" }) {
  const layer = useGroundLayer(kind);
  const hidden = useView((view) => view.hidden);
  const opacity = useView((view) => view.groundOpacity);
  const { name, massId } = useSelected("stratum") ?? {};
  const isShown = useCallback(({ unit }: Feature) => !hidden.has(`unit:${unit}`), [hidden]);
  const isSelected = useCallback(
    ({ unit, globalId }: Feature) => (massId && kind === "strata" ? globalId === massId : unit === name),
    [kind, name, massId],
  );
  if (!layer || hidden.has(kind)) return null;
  return (
    <Tileset
      layer={layer}
      // The eye looks through a dozen faces at once, so each must be far clearer than the whole.
      opacity={opacity ** 2}
      isShown={isShown}
      isSelected={isSelected}
      onPick={({ unit = "", globalId }) =>
        select({ kind: "stratum", name: unit, massId: kind === "strata" ? globalId : undefined })
      }
    />
  );
}

function Water() {
  const layer = useGroundLayer("water");
  const isShown = useShown("water");
  if (!layer || !isShown) return null;
  return <Tileset layer={layer} opacity={0.6} onPick={() => select({ kind: "ground" })} />;
}
