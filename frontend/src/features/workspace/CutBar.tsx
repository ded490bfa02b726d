import { FlipVertical2, Hand, X } from "lucide-react";
import { create } from "zustand";
import { cutThrough, turned } from "../../scene/cuts";
import type { Cut, Position } from "../../scene/positions";
import { IconButton } from "../../ui/Button";
import { Segments } from "../../ui/Segments";
import { shownLast, useSite } from "../project/site";
import { goUnder, useCamera, useView } from "../project/view";

const SHAPES = { plane: "Upright", level: "Level", box: "Box" };

export const useHandles = create(() => true);

/** Cuts what was last zoomed to, across the line of sight. */
export function startCut(shape: Cut["shape"], site: Position[]): void {
  useHandles.setState(true, true);
  goUnder({ cut: cutThrough(shownLast(site), shape, useCamera.getState().eye?.heading ?? 0) });
}

export function CutBar() {
  const [cut, site, hasHandles] = [useView((view) => view.cut), useSite(), useHandles()];
  if (!cut) return null;
  return (
    <div className="floating" role="group" aria-label="The cut">
      <Segments
        label="Shape of the cut"
        choices={SHAPES}
        value={cut.shape}
        onChange={(shape) => startCut(shape, site)}
      />
      {cut.shape === "plane" && (
        <IconButton
          icon={FlipVertical2}
          label="Keep the other side"
          onClick={() => goUnder({ cut: turned(cut, 180, site) })}
        />
      )}
      <IconButton
        icon={Hand}
        label="Handles"
        aria-pressed={hasHandles}
        onClick={() => useHandles.setState(!hasHandles, true)}
      />
      <IconButton icon={X} label="Remove the cut" onClick={() => useView.setState({ cut: null })} />
    </div>
  );
}
