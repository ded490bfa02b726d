import { useMemo } from "react";
import { Points } from "../../scene/Points";
import { positionOf } from "../../scene/positions";
import { token } from "../../ui/theme";
import { select } from "../project/view";
import { useDrafts } from "./queries";

export function DraftsScene() {
  const drafts = useDrafts();
  const points = useMemo(
    () =>
      drafts.flatMap((draft) => {
        const position = positionOf(draft);
        return position ? { id: draft.id, name: `${draft.name} (draft)`, position } : [];
      }),
    [drafts],
  );
  if (!points.length) return null;
  return (
    <Points points={points} colour={token("highlight")} onPick={(id) => select({ kind: "draft", id })} />
  );
}
