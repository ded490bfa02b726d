import type { UseQueryResult } from "@tanstack/react-query";
import { CloudOff, LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./Button";

export function Waiting() {
  return (
    <div className="centred" role="status" aria-label="Loading">
      <LoaderCircle className="spin muted" />
    </div>
  );
}

/** Shows a query's data, or else that it is awaited, or why it did not come. */
export function Loaded<T>({
  query,
  children,
}: {
  query: UseQueryResult<T>;
  children: (data: T) => ReactNode;
}) {
  if (query.data !== undefined) return children(query.data);
  if (!query.error) return <Waiting />;
  return (
    <div className="centred" role="alert">
      <CloudOff />
      <p>{query.error.message}</p>
      <Button onClick={() => void query.refetch()}>Try again</Button>
    </div>
  );
}
