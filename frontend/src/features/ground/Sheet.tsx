import { Download } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { answer } from "../../api/client";
import { saveAs } from "../../api/download";
import { Button } from "../../ui/Button";
import { Waiting } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { attempt } from "../../ui/Toasts";
import { useProject } from "../project/context";
import { useAnswer, useGroundModel, type Address } from "./queries";

const NAMES = { pdf: "PDF", svg: "SVG", dxf: "DXF", tif: "GeoTIFF", csv: "CSV" };

interface Props<Format> {
  title: string;
  /** All that the drawing depends on, besides the model. */
  question: unknown;
  formats: Format[];
  draw(address: Address, format: Format | "svg"): Parameters<typeof answer<Blob>>[0];
  /** Its options. */
  children?: ReactNode;
}

/** A drawing as it prints, and its files. As a picture, it can run no script. */
export function Sheet<Format extends keyof typeof NAMES>(props: Props<Format>) {
  const { title, question, formats, draw, children } = props;
  const { row } = useProject();
  const model = useGroundModel();
  const { data, error, isFetching } = useAnswer([title, question], (address) => draw(address, "svg"));
  const [source, setSource] = useState("");
  useEffect(() => void data?.text().then((svg) => setSource(encodeURIComponent(svg))), [data]);

  async function save(format: Format) {
    saveAs(await answer(draw(row(model?.id ?? ""), format)), `${title}.${format}`);
  }

  return (
    <>
      <div className="sheet-options">
        {children}
        <div className="row">
          {formats.map((format) => (
            <Button
              key={format}
              icon={Download}
              disabled={Boolean(error)}
              onClick={() => attempt(save(format))}
            >
              {NAMES[format]}
            </Button>
          ))}
        </div>
      </div>
      {error && <Notice severity="error">{error.message}</Notice>}
      {!error && !source && <Waiting />}
      {!error && source && (
        <img
          className="drawing-sheet"
          alt={title}
          aria-busy={isFetching}
          src={`data:image/svg+xml,${source}`}
        />
      )}
    </>
  );
}
