import { useQuery } from "@tanstack/react-query";
import { FolderX } from "lucide-react";
import { useEffect, type ReactNode } from "react";
import { Link } from "wouter";
import { cache } from "../../api/cache";
import { answer, api, ApiError } from "../../api/client";
import { Loaded } from "../../ui/Loaded";
import { ProjectContext } from "./context";

export function OpenProject({ id, children }: { id: string; children: ReactNode }) {
  const query = useQuery({
    queryKey: [id, "project"],
    queryFn: () =>
      answer(api.GET("/api/v1/projects/{project_id}/", { params: { path: { project_id: id } } })),
  });
  // Once this is gone nothing follows the project's events, so what is cached would go stale.
  useEffect(
    () => () => queueMicrotask(() => cache.removeQueries({ queryKey: [id], type: "inactive" })),
    [id],
  );
  if (query.error instanceof ApiError && query.error.status === 404) {
    return (
      <main className="centred">
        <FolderX />
        <p>This project does not exist, or you are not a member of it.</p>
        <Link href="/">Go to your projects</Link>
      </main>
    );
  }
  return (
    <Loaded query={query}>{(project) => <ProjectContext value={project}>{children}</ProjectContext>}</Loaded>
  );
}
