import { useMemo } from "react";
import type { Overlay } from "../../api/types";
import { Shapes } from "../../map/Shapes";
import { select, useSelected } from "../project/view";
import { nameOf, useFeatures, useShownOverlays } from "./queries";

export function OverlaysMap() {
  return useShownOverlays().map((overlay) => <Sheet key={overlay.id} overlay={overlay} />);
}

function Sheet({ overlay }: { overlay: Overlay }) {
  const [{ data }, selected] = [useFeatures(overlay), useSelected("overlay")];
  const shapes = useMemo(
    () => (data ?? []).map((each) => ({ id: String(each.id), name: nameOf(each), geometry: each.geometry })),
    [data],
  );
  return (
    <Shapes
      shapes={shapes}
      colour={overlay.colour}
      fill={0.15}
      rank={3}
      selected={selected?.id === overlay.id ? selected.feature : undefined}
      onPick={(feature) => select({ kind: "overlay", id: overlay.id, feature })}
    />
  );
}
