import createClient from "openapi-fetch";
import { create } from "zustand";
import type { paths } from "./schema";
import type { Refusal } from "./types";

const PAGE_SIZE = 1000;

/** A status of 0 means that no answer came. */
export class ApiError extends Error {
  readonly code: string;
  readonly invalid: Record<string, string>;

  constructor(
    readonly status: number,
    body?: unknown,
  ) {
    const refusal: Partial<Refusal> = body && typeof body === "object" ? body : {};
    const fallback = status
      ? `The server answered with status ${status}. Try again in a moment.`
      : "The server cannot be reached. Check the connection, and try again.";
    super(refusal.message ?? fallback);
    this.code = refusal.code ?? "no_answer";
    this.invalid = refusal.invalid ?? {};
  }
}

/** Whether the server has taken the user for a stranger since the last sign-in. */
export const useRefused = create(() => false);

export function csrfToken(): string {
  return /(?:^|; )lithospan_csrf=([^;]*)/.exec(document.cookie)?.[1] ?? "";
}

export const api = createClient<paths>({ querySerializer: { array: { style: "form", explode: false } } });
api.use({ onRequest: ({ request }) => void request.headers.set("X-CSRFToken", csrfToken()) });

/** Returns the body of an answer, or throws an ApiError. */
export async function answer<T>(
  call: Promise<{ data?: T; error?: unknown; response: Response }>,
): Promise<T> {
  const { data, error, response } = await call.catch(() => Promise.reject(new ApiError(0)));
  if (response.status === 401) useRefused.setState(true, true);
  if (!response.ok) throw new ApiError(response.status, error);
  return data as T;
}

export interface Paging {
  limit: number;
  offset: number;
}

export async function allPages<T>(
  page: (query: Paging) => Promise<{ data?: { count: number; results: T[] }; response: Response }>,
): Promise<T[]> {
  const rows: T[] = [];
  for (;;) {
    const { count, results } = await answer(page({ limit: PAGE_SIZE, offset: rows.length }));
    rows.push(...results);
    if (rows.length >= count || !results.length) return rows;
  }
}
