import { create } from "zustand";
import { refresh } from "../../api/cache";
import type { ImportOptions } from "../../api/types";
import { uploadFiles } from "../../api/upload";
import { fileSize } from "../../ui/format";

/** Files on their way to the server, or refused by it. */
export interface Transfer {
  projectId: string;
  title: string;
  share: number;
  error?: string;
  stop: AbortController;
}

export const useTransfers = create<Transfer[]>(() => []);

export function drop({ stop }: Pick<Transfer, "stop">): void {
  stop.abort();
  useTransfers.setState((all) => all.filter((each) => each.stop !== stop), true);
}

export async function send(
  projectId: string,
  files: File[],
  mostBytes: number,
  kind?: ImportOptions["kind"],
): Promise<void> {
  if (!files.length) return;
  const stop = new AbortController();
  const update = (values: Partial<Transfer>) =>
    useTransfers.setState(
      (all) => all.map((each) => (each.stop === stop ? { ...each, ...values } : each)),
      true,
    );
  const title = files.map((file) => file.name).join(", ");
  useTransfers.setState(
    (all) => [{ projectId, title, share: 0, stop }, ...all.filter(({ error }) => !error)],
    true,
  );
  try {
    const size = files.reduce((sum, file) => sum + file.size, 0);
    if (size > mostBytes) {
      throw new Error(
        `This is ${fileSize(size)}, and the server takes ${fileSize(mostBytes)} at once. Send it in parts.`,
      );
    }
    await uploadFiles(projectId, files, kind, (share) => update({ share }), stop.signal);
    await refresh(projectId, "job");
    drop({ stop });
  } catch (error) {
    update({ error: (error as Error).message });
  }
}
