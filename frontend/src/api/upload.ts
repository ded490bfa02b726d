import { ApiError, csrfToken } from "./client";
import type { ImportOptions } from "./types";

/** Sends files to a project. It uses XMLHttpRequest because fetch reports no progress. */
export function uploadFiles(
  projectId: string,
  files: File[],
  kind: ImportOptions["kind"],
  onProgress: (share: number) => void,
  signal: AbortSignal,
): Promise<void> {
  const body = new FormData();
  for (const file of files) body.append("files", file);
  if (kind) body.append("kind", kind);
  // Boreholes are shown to the user before they are stored.
  body.append("review", "true");
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `/api/v1/projects/${projectId}/uploads/`);
    request.setRequestHeader("X-CSRFToken", csrfToken());
    request.responseType = "json";
    request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    request.onloadend = () => {
      if (request.status === 202) resolve();
      else reject(new ApiError(request.status, request.response));
    };
    signal.addEventListener("abort", () => request.abort());
    request.send(body);
  });
}
