import { saveAs } from "../../api/download";
import { moment } from "../../ui/format";
import { useColourLegend, type Legend } from "../elements/ColourLegend";
import { useSurroundings } from "../elements/marks";
import { useStrata } from "../ground/queries";
import { useCredits, useShownOverlays } from "../maps/queries";
import { useProject } from "../project/context";
import { useCamera, useView } from "../project/view";
import { useVoxelView } from "../voxels/queries";
import { scaleBar } from "../../map/scale";
import { drawSheet } from "./sheet";

/** Returns the function that saves the panes as a PNG, with their legends and credits. */
export function useScreenshot(): () => Promise<void> {
  const [{ project, units }, credits, { hidden, exaggeration }] = [useProject(), useCredits(), useView()];
  const [{ data: strata = [] }, voxels, overlays, colours] = [
    useStrata(),
    useVoxelView().data,
    useShownOverlays(),
    useColourLegend(),
  ];
  const hasUnits = useSurroundings() === 1 && hidden.has("voxels") && hidden.has("terrain");

  return async () => {
    const entry = ({ name, colour }: { name: string; colour: string }) => ({ title: name, colour });
    const legends: (Legend | undefined)[] = [
      colours,
      {
        title: "Strata",
        entries: strata.filter(({ name }) => hasUnits && !hidden.has(`unit:${name}`)).map(entry),
      },
      { title: "Voxels", entries: hidden.has("voxels") ? [] : (voxels?.legend ?? []) },
      { title: "Overlays", entries: overlays.map(entry) },
    ];
    const panes = document.querySelector(".panes") as HTMLElement;
    const first = panes.querySelector(".pane:not([hidden])") as HTMLElement;
    const span = useCamera.getState().eye?.span ?? 1;
    const notes = [
      project.is_sample && "Synthetic sample",
      exaggeration > 1 && `Heights ×${exaggeration}`,
      moment(Date.now() / 1000, project.time_zone),
    ];
    const canvas = drawSheet(panes, {
      title: project.name,
      note: notes.filter(Boolean).join(" · "),
      legends: legends.flatMap((each) => (each?.entries.length ? each : [])),
      scale: scaleBar(span / Math.max(first.clientWidth, first.clientHeight), units),
      credits: `${credits} · Lithospan`,
    });
    const picture = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
    if (!picture) throw new Error("The browser could not make the picture. Try a smaller window.");
    saveAs(picture, `${project.name}.png`);
  };
}
