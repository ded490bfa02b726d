import { FileOutput } from "lucide-react";
import { DialogButton } from "../../ui/Dialog";
import { useExports } from "../imports/exports";
import { Downloads } from "../project/Details";
import { ExportForm } from "./ExportForm";
import type { Structure } from "./queries";

export function AssetDownloads({ asset, layer }: Structure) {
  const exports = useExports(layer.id);
  return (
    <>
      <Downloads layer={layer} more={exports} />
      <div className="row">
        <DialogButton icon={FileOutput} label="Other formats" title={`Export ${asset.name}`}>
          {(close) => <ExportForm asset={asset} onDone={close} />}
        </DialogButton>
      </div>
    </>
  );
}
