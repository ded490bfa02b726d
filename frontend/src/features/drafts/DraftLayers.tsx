import { positionOf } from "../../scene/positions";
import { LayerGroup, LayerRow } from "../project/LayerRow";
import { select, useSelected } from "../project/view";
import { useDrafts } from "./queries";

const ROOM_M = 30;

export function DraftLayers() {
  const [drafts, selected] = [useDrafts(), useSelected("draft")?.id];
  if (!drafts.length) return null;
  return (
    <LayerGroup title="Drafts from the field">
      {drafts.map((draft) => {
        const collar = positionOf(draft);
        return (
          <LayerRow
            key={draft.id}
            name={draft.name}
            note={draft.is_finished ? "Finished" : "Being logged"}
            focus={collar ? [collar, { ...collar, height: collar.height - ROOM_M }] : undefined}
            isSelected={draft.id === selected}
            onSelect={() => select({ kind: "draft", id: draft.id })}
          />
        );
      })}
    </LayerGroup>
  );
}
