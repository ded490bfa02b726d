import "./imports.css";
import { Upload } from "lucide-react";
import { useEffect, useEffectEvent, useRef, useState } from "react";
import type { ImportOptions } from "../../api/types";
import { Button } from "../../ui/Button";
import { useSession } from "../account/session";
import { useProject } from "../project/context";
import { send } from "./transfers";

function useSend(kind?: ImportOptions["kind"]): (files: FileList | null | undefined) => void {
  const { project } = useProject();
  const { max_upload_bytes } = useSession();
  return (files) => void send(project.id, [...(files ?? [])], max_upload_bytes, kind);
}

/** With a `kind`, the files are taken for that and not told by their content. */
export function AddFiles({ label, kind }: { label: string; kind?: ImportOptions["kind"] }) {
  const input = useRef<HTMLInputElement>(null);
  const sendFiles = useSend(kind);
  return (
    <>
      <Button
        look={kind ? undefined : "primary"}
        icon={Upload}
        aria-label={label}
        onClick={() => input.current?.click()}
      >
        {label}
      </Button>
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          sendFiles(target.files);
          target.value = "";
        }}
      />
    </>
  );
}

/** Takes files that are dropped anywhere on the window. */
export function DropZone() {
  const { canEdit } = useProject();
  const [isOver, setOver] = useState(false);
  const sendFiles = useSend();
  const onDrag = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // Or the browser would leave the page to show the file.
    event.preventDefault();
    setOver(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
    if (event.type === "drop" && canEdit) sendFiles(event.dataTransfer.files);
  });
  useEffect(() => {
    const stop = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      window.addEventListener(type, (event) => onDrag(event), { signal: stop.signal });
    }
    return () => stop.abort();
  }, []);
  if (!isOver) return null;
  return (
    <div className="drop-zone centred">
      <Upload />
      <h2>{canEdit ? "Drop to import" : "Only editors and owners can import files"}</h2>
    </div>
  );
}
