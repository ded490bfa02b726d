import { skipToken, useQuery } from "@tanstack/react-query";
import { answer, api } from "../../api/client";
import type { Asset, Layer } from "../../api/types";
import { useLayers, useProject, useRows } from "../project/context";

export interface Structure {
  asset: Asset;
  layer: Layer;
}

export function useAssets() {
  return useRows("asset", (init) => api.GET("/api/v1/projects/{project_id}/assets/", init));
}

/** Each asset with the layer that shows it. */
export function useStructures(): Structure[] {
  const { data: assets = [] } = useAssets();
  const { data: layers = [] } = useLayers();
  return assets.flatMap((asset) => {
    const layer = layers.find(({ id }) => id === asset.version.layer);
    return layer ? [{ asset, layer }] : [];
  });
}

export function useElement(assetId: string | null, globalId: string) {
  const { project, path } = useProject();
  const params = { path: { ...path, asset_id: assetId ?? "", global_id: globalId } };
  const fetch = () =>
    answer(api.GET("/api/v1/projects/{project_id}/assets/{asset_id}/elements/{global_id}/", { params }));
  return useQuery({
    queryKey: [project.id, "asset", assetId, globalId],
    queryFn: assetId && globalId ? fetch : skipToken,
  });
}

export function useStructure(assetId: string): Structure | undefined {
  return useStructures().find(({ asset }) => asset.id === assetId);
}

/** Whether somebody ought to say where it is. */
export function needsPosition({ version }: Asset): boolean {
  return version.position_trust === "none" || version.position_trust === "doubtful";
}
