import { CircleHelp, House, Layers, ScanEye } from "lucide-react";
import { Button, IconButton } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { Facts } from "../../ui/Facts";
import { ToolButtons } from "../ground/ToolButtons";
import { useLayers } from "../project/context";
import { useView, zoomTo } from "../project/view";
import { overview } from "./overview";

const SEE_THROUGH = 0.3;

export function SceneTools({ hasPanel, onPanel }: { hasPanel: boolean; onPanel: (isOpen: boolean) => void }) {
  const { data: layers = [] } = useLayers();
  const isUnder = useView((view) => view.groundOpacity < 1);
  return (
    <div className="tools floating" role="toolbar" aria-label="View">
      <IconButton icon={Layers} label="Layers" aria-expanded={hasPanel} onClick={() => onPanel(!hasPanel)} />
      <IconButton
        icon={House}
        label="Show the whole site"
        disabled={!layers.length}
        onClick={() => zoomTo(overview(layers))}
      />
      {layers.some(({ kind }) => kind === "strata") && (
        <>
          <Button
            look="quiet"
            icon={ScanEye}
            aria-pressed={isUnder}
            onClick={() => useView.setState({ groundOpacity: isUnder ? 1 : SEE_THROUGH })}
          >
            Look under the ground
          </Button>
          <ToolButtons />
        </>
      )}
      <DialogButton iconOnly icon={CircleHelp} label="How to move">
        {() => (
          <Facts
            facts={[
              ["Move", "Drag, with the mouse or one finger"],
              ["Turn and tilt", "Drag with the right button, with Ctrl, or with two fingers"],
              ["Zoom", "Scroll, or pinch"],
              ["See properties", "Click or tap anything"],
            ]}
          />
        )}
      </DialogButton>
    </div>
  );
}
