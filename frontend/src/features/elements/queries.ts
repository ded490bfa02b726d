import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { answer, api } from "../../api/client";
import { areNear } from "../../scene/positions";
import { useLevelSets } from "../levels/queries";
import { useProject } from "../project/context";
import { FROM_THE_SIDE, useCamera, zoomTo, type Selection } from "../project/view";
import { useAssets, useStructures } from "../structures/queries";
import { useLooking } from "./marks";
import { elementsIn, forestOf, keyOf, type Node } from "./tree";

export const ELEMENTS = "/api/v1/projects/{project_id}/elements/";
export const PAGE = 100;

/** GlobalIds by the id of their asset. */
export type Ids = Record<string, string[]>;

/** A query about all structures, which is asked again when one is added, renamed or revised. */
function useOfModels<T>(question: unknown[] | null, ask: () => Promise<T>, hasVerdicts = true) {
  const [{ project }, { data: assets }] = [useProject(), useAssets()];
  const models = assets?.map(({ id, name, version }) => [id, name, version.layer]);
  const verdicts = useLevelSets().data?.map(({ id }) => id);
  return useQuery({
    queryKey: [project.id, "element_answer", models, hasVerdicts && verdicts, question],
    queryFn: ask,
    enabled: Boolean(assets && question),
    placeholderData: question ? keepPreviousData : undefined,
    staleTime: Infinity,
    structuralSharing: false,
  });
}

export function useForest(isWanted = true) {
  const [{ row }, { data: assets = [] }] = [useProject(), useAssets()];
  const indexOf = (id: string) =>
    answer(api.GET("/api/v1/projects/{project_id}/assets/{id}/index/", row(id)));
  return useOfModels(
    isWanted ? ["forest"] : null,
    async () =>
      forestOf(
        await Promise.all(assets.map(async ({ id, name }) => ({ id, name, index: await indexOf(id) }))),
      ),
    false,
  );
}

export function useFields() {
  const params = { path: useProject().path };
  return useOfModels(["fields"], () => answer(api.GET(`${ELEMENTS}fields/`, { params })));
}

export function useFound(offset = 0) {
  const [params, applied] = [{ path: useProject().path }, useLooking((looking) => looking.conditions)];
  const body = { conditions: applied ?? [], offset, limit: PAGE };
  return useOfModels(applied && ["found", body], () =>
    answer(api.POST(`${ELEMENTS}query/`, { params, body })),
  );
}

export function useLegend() {
  const [params, field] = [{ path: useProject().path }, useLooking((looking) => looking.colouring)];
  return useOfModels(field ? ["legend", field] : null, () =>
    answer(api.POST(`${ELEMENTS}colours/`, { params, body: { field } })),
  );
}

/** The key of the tree's node for what is selected. */
export function nodeKeyOf(selection: Selection | null): string | undefined {
  if (selection?.kind === "asset") return keyOf("asset", selection.id);
  if (selection?.kind === "group") return selection.key;
  if (selection?.kind !== "place" && selection?.kind !== "element") return undefined;
  return keyOf(selection.kind, selection.assetId, selection.globalId);
}

export function selectionOf({ kind, key, assetId, globalId }: Node): Selection {
  if (kind === "group") return { kind, key };
  return kind === "asset" ? { kind, id: assetId } : { kind, assetId, globalId };
}

export function idsIn(node: Node): Ids {
  const ids: Ids = {};
  for (const { assetId, globalId } of elementsIn(node)) (ids[assetId] ??= []).push(globalId);
  return ids;
}

/** Returns the function that frames some elements, without turning the camera. */
export function useZoomToElements(): (ids: Ids) => Promise<void> {
  const [{ row }, structures] = [useProject(), useStructures()];
  return async (ids) => {
    const asked = structures.flatMap(({ asset, layer }) => {
      const body = { global_ids: ids[asset.id] ?? [] };
      const path = "/api/v1/projects/{project_id}/layers/{id}/bounds/";
      return body.global_ids.length ? answer(api.POST(path, { ...row(layer.id), body })) : [];
    });
    const points = (await Promise.all(asked)).flat();
    const { heading, pitch } = useCamera.getState().eye ?? FROM_THE_SIDE;
    const positions = points.map(({ longitude, latitude, height_m: height }) => ({
      longitude,
      latitude,
      height,
    }));
    zoomTo(
      positions.filter((each) => areNear(each, positions[0] ?? each)),
      Object.values(ids).flat().length === 1,
      { heading, pitch },
    );
  };
}
