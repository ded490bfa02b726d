import { useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { create } from "zustand";
import { answer, api } from "../../api/client";
import type { Excavation } from "../../api/types";
import { useSettled } from "../../ui/useSettled";
import { useCorridors } from "../corridors/queries";
import { useLayers, useProject, useRows } from "../project/context";
import { useView } from "../project/view";
import { withValue, type Path, type Table } from "./definitions";

export const EXCAVATIONS = "/api/v1/projects/{project_id}/excavations/";
export const EXCAVATION = `${EXCAVATIONS}{id}/` as const;

const NONE: Excavation[] = [];

interface Works {
  /** The step that each excavation is shown at, if not its last. */
  steps: Record<string, number>;
  /** What is in the form, and the excavation that it is a change to. */
  draft: Table | null;
  edited: string | null;
}

export const useWorks = create<Works>(() => ({ steps: {}, draft: null, edited: null }));

export function setInDraft(path: Path, value: unknown): void {
  useWorks.setState(({ draft }) => ({ draft: withValue(draft, path, value) }));
}

export function useExcavations() {
  return useRows("excavation", (init) => api.GET(EXCAVATIONS, init)).data ?? NONE;
}

export function useKinds() {
  const { path } = useProject();
  return useQuery({
    queryKey: ["member_kinds"],
    queryFn: () => answer(api.GET(`${EXCAVATIONS}kinds/`, { params: { path } })),
    staleTime: Infinity,
  });
}

export function usePreview() {
  const { project, path } = useProject();
  const definition = useSettled(useWorks((works) => works.draft));
  return useQuery({
    queryKey: [project.id, "pit_preview", definition],
    queryFn: ({ signal }) =>
      answer(
        api.POST(`${EXCAVATIONS}preview/`, {
          params: { path },
          body: { definition: definition ?? {} },
          signal,
        }),
      ),
    enabled: Boolean(definition),
    placeholderData: (last) => (definition ? last : undefined),
    staleTime: Infinity,
    gcTime: 5000,
  });
}

/** It holds until the pit, the ground or anything that could clash with it changes. */
export function useSurvey({ id, revision }: Excavation) {
  const { project, row } = useProject();
  const layers = useLayers().data?.map((layer) => layer.id);
  return useQuery({
    queryKey: [project.id, "pit_survey", revision, layers, useCorridors()],
    queryFn: () => answer(api.GET(`${EXCAVATION}survey/`, row(id))),
    placeholderData: (last) => last,
    staleTime: Infinity,
    gcTime: 30_000,
  });
}

/** The ids of the members that are not in yet and of the soil that is out, at the steps shown. */
export function useAbsent(): ReadonlySet<string> {
  const [excavations, hidden] = [useExcavations(), useView((view) => view.hidden)];
  const [steps, edited] = [useWorks((works) => works.steps), useWorks((works) => works.edited)];
  return useMemo(() => {
    const absent = excavations.flatMap(({ id, asset, built, dug }) => {
      const step = hidden.has(`asset:${asset}`) ? -1 : (steps[id] ?? Infinity);
      return [
        ...Object.entries(built).filter(([, own]) => own > step || id === edited),
        ...Object.entries(dug).filter(([, own]) => own <= step),
      ];
    });
    return new Set(absent.map(([id]) => id));
  }, [excavations, hidden, steps, edited]);
}
