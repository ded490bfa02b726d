import { useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { cache } from "../../api/cache";
import { answer, api, useRefused } from "../../api/client";
import type { Session } from "../../api/types";
import type { BaseMap } from "../../map/tiles";

export function useSessionQuery() {
  return useQuery({
    queryKey: ["session"],
    queryFn: () => answer(api.GET("/api/v1/session/")),
    staleTime: Infinity,
  });
}

/** For pages inside the app, which waits for the session before it shows any. */
export function useSession(): Session {
  return useSessionQuery().data as Session;
}

/** Takes on a new session, and forgets what the last user was shown. */
export function enter(session: Session): void {
  cache.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== "session" });
  useRefused.setState(false, true);
  cache.setQueryData(["session"], session);
}

export async function signOut(): Promise<void> {
  await answer(api.DELETE("/api/v1/session/"));
  location.assign("/");
}

/** OpenStreetMap, unless the server is to stay offline. */
export function useStreets(): BaseMap | null {
  const { base_map } = useSession();
  return useMemo(() => base_map && { ...base_map, maxZoom: 19 }, [base_map]);
}
