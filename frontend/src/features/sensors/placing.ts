import { api } from "../../api/client";
import type { Spot } from "../../scene/picking";
import { attempt } from "../../ui/Toasts";
import { useProject } from "../project/context";
import { setShown, useView } from "../project/view";
import { useStructures } from "../structures/queries";
import { ONE_SENSOR } from "./queries";

/** While a sensor waits to be placed, returns the function that puts it on a spot. */
export function usePlacing(): ((spot: Spot) => void) | undefined {
  const { row, change } = useProject();
  const sensorId = useView((view) => view.placing);
  const structures = useStructures();
  if (!sensorId) return undefined;
  return ({ position, layerId, globalId }) => {
    const asset = structures.find(({ layer }) => layer.id === layerId)?.asset;
    const body = {
      location: { type: "Point" as const, coordinates: [position.longitude, position.latitude] },
      height_m: position.height,
      asset: asset?.id ?? null,
      element: (asset && globalId) ?? "",
    };
    useView.setState({ placing: null });
    setShown("sensors", true);
    attempt(change("sensor", api.PATCH(ONE_SENSOR, { ...row(sensorId), body })));
  };
}
