/** A project onto the device, and unsent work off it as a file. */
import { answer, api, ApiError } from "../api/client";
import { saveAs } from "../api/download";
import { picture, useDevice, write, type Site } from "./store";
import { offer, sync, unsentOf } from "./syncing";

export async function takeOffline(id: string): Promise<void> {
  const { user } = useDevice.getState();
  const params = { path: { project_id: id } };
  const pack = await answer(api.GET("/api/v1/projects/{project_id}/field/pack/", { params }));
  const pictures = new Map<string, ArrayBuffer>();
  for (const { url } of pack.pictures) {
    const response = await fetch(url).catch(() => Promise.reject(new ApiError(0)));
    if (response.ok) pictures.set(url, await response.arrayBuffer());
  }
  await write(user, ({ sites }) => {
    const old = sites.find((each) => each.id === id);
    return { pictures, sites: [{ approved: [], ...old, id, pack, takenAt: new Date().toISOString() }] };
  });
  void sync();
}

function inBase64(bytes: ArrayBuffer): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^.*,/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(new Blob([bytes]));
  });
}

/** portal/field/work.py reads it. The work stays in the outbox, as sending it twice does no harm. */
export async function saveUnsent({ id: project, pack }: Site): Promise<void> {
  const { user: author } = useDevice.getState();
  // A full store must not stop this. If the marks are not kept, a later edit is at worst a conflict.
  await offer(author, project).catch(() => null);
  const { changes: all, photos } = useDevice.getState();
  const changes = all.filter((row) => row.project === project && row.state !== "confirmed").map(unsentOf);
  // In parts, as the photos together may be longer than a string can be.
  const parts: Blob[] = [];
  for (const { id } of photos.filter((each) => each.project === project && !each.isConfirmed)) {
    const data = await inBase64((await picture(id)) ?? new ArrayBuffer(0));
    parts.push(new Blob([parts.length ? "," : "", JSON.stringify({ id, data })]));
  }
  const head = JSON.stringify({ format: "lithospan-field", version: 1, project, author, changes });
  const file = new Blob([head.slice(0, -1), ',"photos":[', ...parts, "]}"], { type: "application/json" });
  saveAs(file, `${pack.name} by ${author}.json`);
}

/** They are still shown while there is a connection. */
export async function freeSyncedPhotos(project: string): Promise<void> {
  await write(useDevice.getState().user, ({ photos }) => ({
    freed: photos.flatMap((each) => (each.project === project && each.isConfirmed ? each.id : [])),
  }));
}
