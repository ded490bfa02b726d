import { MapPin } from "lucide-react";
import { Button } from "../../ui/Button";
import { useProject } from "../project/context";
import { select } from "../project/view";
import { needsPosition, useStructures } from "./queries";

/** Asks an editor for a position, as long as the model that a job imported has none to trust. */
export function PlaceButton({ jobId }: { jobId: string }) {
  const { canEdit } = useProject();
  const asset = useStructures().find((each) => each.asset.version.job === jobId)?.asset;
  if (!canEdit || !asset || !needsPosition(asset)) return null;
  return (
    <Button look="primary" icon={MapPin} onClick={() => select({ kind: "position", id: asset.id })}>
      {asset.version.position_trust === "none" ? "Say where it is" : "Check its position"}
    </Button>
  );
}
