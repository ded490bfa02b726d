import { useMemo } from "react";
import { Shapes } from "../../map/Shapes";
import { select, useSelected } from "../project/view";
import { useDrafts } from "./queries";

export function DraftsMap() {
  const [drafts, selected] = [useDrafts(), useSelected("draft")?.id];
  const shapes = useMemo(
    () =>
      drafts.flatMap(({ id, name, location }) =>
        location ? { id, name: `${name} (draft)`, geometry: location } : [],
      ),
    [drafts],
  );
  const pick = (id: string) => select({ kind: "draft", id });
  return <Shapes shapes={shapes} colour="highlight" size={5} rank={8} selected={selected} onPick={pick} />;
}
