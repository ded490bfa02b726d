import { QueryClient } from "@tanstack/react-query";
import { ApiError } from "./client";

/** A project's queries are keyed by its id, and then by the subject of the events that outdate them. */
export const cache: QueryClient = new QueryClient({
  defaultOptions: {
    queries: {
      // On a site network the browser may call itself offline while the server is in reach.
      networkMode: "always",
      refetchOnWindowFocus: false,
      retry: (failures, error) => failures < 2 && error instanceof ApiError && error.code === "no_answer",
    },
  },
});

export async function refresh(...queryKey: string[]): Promise<void> {
  // A first fetch that is under way would not be repeated, though it may predate the change.
  await cache.cancelQueries({ queryKey });
  await cache.invalidateQueries({ queryKey });
}
