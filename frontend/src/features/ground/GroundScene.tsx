import { useCallback } from "react";
import type { Feature } from "../../scene/picking";
import { LayerShapes } from "../project/LayerShapes";
import { select, useSelected, useShown, useView } from "../project/view";
import { useSurroundings } from "../elements/marks";
import { useAbsent } from "../excavations/queries";
import { useDrops } from "./apart";
import { CutsScene } from "./CutsScene";
import { useGroundLayer, useStrataColours } from "./queries";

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
  const [whole, dug, absent] = [useGroundLayer(kind), useGroundLayer("dug"), useAbsent()];
  const layer = (kind === "strata" && dug) || whole;
  const hidden = useView((view) => view.hidden);
  // The eye looks through a dozen faces at once, so each must be far clearer than the whole.
  const opacity = Math.min(useView((view) => view.groundOpacity) ** 2, useSurroundings());
  const [drops, colours] = [useDrops(), useStrataColours()];
  const { name, massId } = useSelected("stratum") ?? {};
  const look = useCallback(
    ({ unit, globalId }: Feature) => ({
      opacity: hidden.has(`unit:${unit}`) || absent.has(globalId) ? 0 : opacity,
      isSelected: massId && kind === "strata" ? globalId === massId : unit === name,
    }),
    [hidden, absent, opacity, kind, name, massId],
  );
  if (!layer || hidden.has(kind) || !opacity) return null;
  return (
    <LayerShapes
      layer={layer}
      look={look}
      drops={drops}
      colours={colours}
      onPick={({ unit = "", globalId }) =>
        select({ kind: "stratum", name: unit, massId: kind === "strata" ? globalId : undefined })
      }
    />
  );
}

const watery = () => ({ opacity: 0.6 });

function Water() {
  const layer = useGroundLayer("water");
  const isShown = useShown("water");
  if (!layer || !isShown) return null;
  return <LayerShapes layer={layer} look={watery} onPick={() => select({ kind: "ground" })} />;
}
