import { useMemo } from "react";
import { create } from "zustand";
import { answer, api } from "../../api/client";
import type { Layer, Point, Stance } from "../../api/types";
import type { Spot } from "../../scene/picking";
import type { Move, Pose } from "../../scene/positions";
import { attempt } from "../../ui/Toasts";
import { useJobs } from "../imports/jobs";
import { useProject } from "../project/context";
import { useSelected } from "../project/view";

/** A model's position while it is being changed, and until the job that changes it has ended. */
export interface Draft extends Point {
  layerId: string;
  from: Stance;
  level: number;
  turn: number;
  jobId?: string;
}

type Where = { longitude: number; latitude: number } | { x: number; y: number };

export const useDraft = create<Draft | null>(() => null);
let latest: Promise<unknown> = Promise.resolve();

export function startDraft(layerId: string, from: Stance): void {
  const { longitude, latitude, level, turn, height_m } = from;
  const point = { longitude, latitude, geoid_m: height_m - level, x: null, y: null, grid_turn: null };
  useDraft.setState({ layerId, from, level, turn, ...point }, true);
}

export function changeDraft(values: Partial<Draft>): void {
  useDraft.setState((draft) => draft && { ...draft, ...values }, true);
}

/**
 * Puts the draft at a point, as the server knows it in both degrees and the project's grid.
 * Each call waits for the one before, so an easting and then a northing both count.
 */
export function locateDraft(crs: string, where: (draft: Draft) => Where): Promise<void> {
  async function locate() {
    const before = useDraft.getState();
    if (!before) return;
    const query = { crs: crs || undefined, ...where(before) };
    const point = await answer(api.GET("/api/v1/coordinates/", { params: { query } }));
    const now = useDraft.getState();
    const isOvertaken = now?.longitude !== before.longitude || now.latitude !== before.latitude;
    if (!isOvertaken) changeDraft(point);
  }
  const done = latest.then(locate);
  latest = done.catch(() => undefined);
  return done;
}

/** Fetches the grid coordinates and the geoid of where the draft now is. */
export function completeDraft(crs: string): void {
  attempt(locateDraft(crs, ({ longitude, latitude }) => ({ longitude, latitude })));
}

/** The draft, once what has been typed has reached it. */
export async function settledDraft(): Promise<Draft | null> {
  await latest;
  return useDraft.getState();
}

export function moveOf({ from, longitude, latitude, level, geoid_m, turn }: Draft): Move {
  const to: Pose = { longitude, latitude, height: level + geoid_m, turn };
  return { from: { ...from, height: from.height_m }, to };
}

/** How a layer is to be shown moved, if at all. */
export function useMove(layer: Layer, isEdited: boolean): Move | undefined {
  const draft = useDraft((each) => (each?.layerId === layer.id ? each : null));
  const job = useJobs().data?.find(({ id }) => id === draft?.jobId);
  const isSaved = job !== undefined && job.state !== "failed" && job.state !== "cancelled";
  return useMemo(
    () => (draft && (isEdited || isSaved) ? moveOf(draft) : undefined),
    [draft, isEdited, isSaved],
  );
}

/** While a position is being edited, returns the function that puts the model on a spot. */
export function usePutting(): ((spot: Spot) => void) | undefined {
  const { crs } = useProject().project;
  if (!useSelected("position")) return undefined;
  return ({ position: { longitude, latitude, height }, layerId }) => {
    const draft = useDraft.getState();
    if (!draft || layerId === draft.layerId) return;
    // The bare map has no level of its own.
    changeDraft({ longitude, latitude, ...(layerId && { level: height - draft.geoid_m }) });
    completeDraft(crs);
  };
}
