import type { Layer } from "../../api/types";
import { Plan } from "../../map/Plan";
import { useProject } from "./context";

export function LayerPlan({
  layer: { id, extent },
  ...look
}: {
  layer: Layer;
  rank: number;
  opacity?: number;
}) {
  return (
    <Plan url={`/api/v1/projects/${useProject().project.id}/layers/${id}/plan/`} extent={extent} {...look} />
  );
}
