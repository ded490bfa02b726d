import { Download, X } from "lucide-react";
import type { ReactNode } from "react";
import type { Layer } from "../../api/types";
import { IconButton } from "../../ui/Button";
import { fileSize } from "../../ui/format";
import { select } from "./view";

interface Props {
  kind: string;
  title: string;
  /** The scene makes way for it, and is not covered. */
  isBeside?: boolean;
  children: ReactNode;
}

/** The panel on the right, about whatever is selected. */
export function Details({ kind, title, isBeside, children }: Props) {
  return (
    <aside className={`details floating ${isBeside ? "beside" : ""}`} aria-label="Details">
      <header className="row">
        <div className="grow">
          <div className="small muted">{kind}</div>
          <h2>{title}</h2>
        </div>
        <IconButton icon={X} label="Close details" onClick={() => select(null)} />
      </header>
      <div className="stack">{children}</div>
    </aside>
  );
}

export const FORMATS: Record<string, string> = {
  "3dtiles": "3D Tiles",
  multipatch: "Multipatch shapefile",
  model: "Ground model file",
};

interface DownloadsProps {
  title?: string;
  layer?: Pick<Layer, "downloads">;
  /** Further files. Their format is shown as it is. */
  more?: Layer["downloads"];
}

export function Downloads({ title = "Downloads", layer, more = [] }: DownloadsProps) {
  if (!layer) return null;
  return (
    <section className="stack tight">
      <h3>{title}</h3>
      {[...layer.downloads, ...more].map(({ format, url, size_bytes }) => (
        <div key={url} className="row">
          <Download className="muted" aria-hidden />
          <a className="grow" href={url} download>
            {FORMATS[format] ?? format}
          </a>
          <span className="small muted number">{fileSize(size_bytes)}</span>
        </div>
      ))}
    </section>
  );
}
