import {
  CircleHelp,
  Eye,
  House,
  Minus,
  Navigation2,
  PanelLeft,
  Plus,
  Rotate3d,
  Ruler,
  ScanEye,
  Slice,
} from "lucide-react";
import type { Aspect } from "../../scene/positions";
import { Button, IconButton } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { Facts } from "../../ui/Facts";
import { Menu } from "../../ui/Menu";
import { Segments } from "../../ui/Segments";
import { useLooking } from "../elements/marks";
import { useSketch } from "../ground/sketch";
import { GroundTools } from "../ground/GroundTools";
import { useLayers } from "../project/context";
import { useFaults } from "../project/faults";
import { overview, shownLast, useSite } from "../project/site";
import {
  FROM_THE_SIDE,
  goUnder,
  moveEye,
  SEE_THROUGH,
  select,
  useCamera,
  useSelected,
  useView,
  zoomTo,
} from "../project/view";
import { ViewsMenu } from "../views/ViewsMenu";
import { CutBar, startCut } from "./CutBar";
import { usePanes } from "../project/panes";

const ZOOM_STEP = 1.6;
const STANDARD_VIEWS: Record<string, Aspect> = {
  "From above": { heading: 0, pitch: -90 },
  "From the south": { heading: 0, pitch: -3 },
  "From the west": { heading: 90, pitch: -3 },
  "From the north": { heading: 180, pitch: -3 },
  "From the east": { heading: -90, pitch: -3 },
  "At an angle": FROM_THE_SIDE,
};

export function SceneTools({ hasPanel, onPanel }: { hasPanel: boolean; onPanel: (isOpen: boolean) => void }) {
  const [{ data: layers = [] }, site, panes] = [useLayers(), useSite(), usePanes()];
  const [isUnder, isCut] = [useView((view) => view.groundOpacity < 1), useView((view) => view.cut !== null)];
  const [isMeasuring, isWithout3d] = [
    useSelected("measure") !== null,
    useFaults((faults) => faults.without3d !== ""),
  ];
  const hasMarks = useLooking(({ marks }) => marks.some(([, state]) => state !== "shown"));
  const [hasStrata, has3d] = [layers.some(({ kind }) => kind === "strata"), panes !== "2d"];
  return (
    <div className="tools">
      <div className="floating" role="group" aria-label="Layout">
        <IconButton
          icon={PanelLeft}
          label="Layers"
          aria-expanded={hasPanel}
          onClick={() => onPanel(!hasPanel)}
        />
        <Segments
          label="What fills the window"
          choices={{ "3d": "3D", both: "Both", "2d": "2D" }}
          value={panes}
          disabled={isWithout3d}
          onChange={(next) => useView.setState({ panes: next })}
        />
      </div>
      {site.length > 0 && (
        <div className="floating" role="group" aria-label="Tools">
          {hasStrata && has3d && (
            <Button
              look="quiet"
              icon={ScanEye}
              aria-label="Look under the ground"
              title="Look under the ground"
              aria-pressed={isUnder}
              onClick={() => goUnder({ groundOpacity: isUnder ? 1 : SEE_THROUGH })}
            >
              Look under
            </Button>
          )}
          {has3d && (
            <Button
              look="quiet"
              icon={Slice}
              aria-label="Cut"
              aria-pressed={isCut}
              onClick={() => (isCut ? useView.setState({ cut: null }) : startCut("plane", site))}
            >
              Cut
            </Button>
          )}
          <Button
            look="quiet"
            icon={Ruler}
            aria-label="Measure"
            aria-pressed={isMeasuring}
            onClick={() => [
              useSketch.setState({ points: [] }),
              select(isMeasuring ? null : { kind: "measure" }),
            ]}
          >
            Measure
          </Button>
          {hasStrata && <GroundTools />}
          <ViewsMenu />
        </div>
      )}
      {has3d && <CutBar />}
      {has3d && hasMarks && (
        <div className="floating">
          <Button look="quiet" icon={Eye} onClick={() => useLooking.setState({ marks: [] })}>
            Show all elements
          </Button>
        </div>
      )}
    </div>
  );
}

/** Moves the view, for a mouse, a finger or a keyboard alike. */
export function Navigation() {
  const [{ data: layers = [] }, site, has3d] = [useLayers(), useSite(), usePanes() !== "2d"];
  const heading = useCamera(({ eye }) => Math.round(eye?.heading ?? 0));
  const zoom = (times: number) => moveEye({ span: (useCamera.getState().eye?.span ?? 1) * times });
  if (!site.length) return null;
  return (
    <div className="navigation floating" role="group" aria-label="Move the view">
      <IconButton
        icon={House}
        label="Show the whole site"
        onClick={() => zoomTo(layers.length ? overview(layers) : site)}
      />
      {has3d && (
        <>
          <button
            type="button"
            className="button quiet icon"
            aria-label="Face north"
            title="Face north"
            onClick={() => moveEye({ heading: 0 })}
          >
            <Navigation2 aria-hidden className="needle" style={{ rotate: `${-heading}deg` }} />
          </button>
          <Menu label="Standard views" icon={Rotate3d} side="right">
            {Object.entries(STANDARD_VIEWS).map(([name, aspect]) => (
              <Button key={name} look="quiet" onClick={() => zoomTo(shownLast(site), false, aspect)}>
                {name}
              </Button>
            ))}
          </Menu>
        </>
      )}
      <IconButton className="fine" icon={Plus} label="Zoom in" onClick={() => zoom(1 / ZOOM_STEP)} />
      <IconButton className="fine" icon={Minus} label="Zoom out" onClick={() => zoom(ZOOM_STEP)} />
      <DialogButton iconOnly icon={CircleHelp} label="How to move">
        {() => (
          <Facts
            facts={[
              ["Move", "Drag, with the mouse or one finger"],
              ["Turn and tilt", "Drag with the right button, with Ctrl, or with two fingers"],
              ["Zoom", "Scroll, or pinch"],
              [
                "With the keyboard",
                "In the scene, the arrow keys move it. With Shift, they turn and tilt it.",
              ],
              ["See properties", "Click or tap anything"],
              ["Find", "Press /"],
            ]}
          />
        )}
      </DialogButton>
    </div>
  );
}
