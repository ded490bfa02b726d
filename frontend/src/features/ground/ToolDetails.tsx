import { Crosshair, Drill, Layers2, Route, Scissors, Shapes, Shovel, type LucideIcon } from "lucide-react";
import { useEffect, useEffectEvent, useState, type ComponentType } from "react";
import { Button } from "../../ui/Button";
import { Facts } from "../../ui/Facts";
import { Loaded } from "../../ui/Loaded";
import { CorridorTool } from "../corridors/CorridorForm";
import { ExcavationTool } from "../excavations/ExcavationTool";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import type { GroundTool } from "../project/view";
import { RegionTool } from "../voxels/RegionForm";
import { percent } from "./methods";
import { ExtentTool, VolumesTool } from "./OutlineTools";
import { useStrata, useTrust } from "./queries";
import { SectionTool } from "./SectionTool";
import { setCuts, useSketch } from "./sketch";
import { VirtualHole } from "./VirtualHole";

const SETTLE_MS = 150;

export const TOOLS: Record<GroundTool, { title: string; icon: LucideIcon; Panel: ComponentType }> = {
  section: { title: "Section", icon: Scissors, Panel: SectionTool },
  log: { title: "Virtual borehole", icon: Crosshair, Panel: VirtualHole },
  slice: { title: "Horizontal slice", icon: Layers2, Panel: SliceTool },
  volumes: { title: "Volumes in an outline", icon: Shapes, Panel: VolumesTool },
  drill: { title: "Where to drill next", icon: Drill, Panel: Suggestions },
  extent: { title: "Extent of the model", icon: Shapes, Panel: ExtentTool },
  corridor: { title: "New corridor", icon: Route, Panel: CorridorTool },
  excavation: { title: "New excavation", icon: Shovel, Panel: ExcavationTool },
  region: { title: "New inclusion or refinement", icon: Shapes, Panel: RegionTool },
};

export function ToolDetails({ tool }: { tool: GroundTool }) {
  const { title, Panel } = TOOLS[tool];
  return (
    <Details isBeside kind="Ground model" title={title}>
      <Panel />
    </Details>
  );
}

function SliceTool() {
  const { units } = useProject();
  const { data: strata = [] } = useStrata();
  const low = Math.ceil(Math.min(...strata.map(({ base_level }) => base_level)) / units.size + 0.01);
  const high = Math.floor(Math.max(...strata.map(({ top_level }) => top_level)) / units.size - 0.01);
  const shown = useSketch((sketch) => sketch.sliceLevel);
  const [level, setLevel] = useState(shown === null ? Math.round((low + 2 * high) / 3) : shown / units.size);
  const cut = useEffectEvent(() => setCuts({ sliceLevel: level * units.size }));
  useEffect(() => {
    const timer = setTimeout(cut, SETTLE_MS);
    return () => clearTimeout(timer);
  }, [level]);
  return (
    <>
      <div className="field">
        <label htmlFor="slice-level">Level: {units.length(level * units.size)}</label>
        <input
          id="slice-level"
          type="range"
          min={low}
          max={high}
          step={0.5}
          value={level}
          onChange={(event) => setLevel(event.target.valueAsNumber)}
        />
      </div>
      <div className="row">
        {shown !== null && <Button onClick={() => setCuts({ sliceLevel: null })}>Remove the slice</Button>}
      </div>
    </>
  );
}

function Suggestions() {
  const { units } = useProject();
  return (
    <Loaded query={useTrust()}>
      {({ suggestions }) => (
        <>
          <p className="muted">
            {suggestions.length
              ? "Holes here would do most for the depths of the contacts, in this order."
              : "The model has no buried contact to be unsure of."}
          </p>
          {suggestions.map(({ x, y, gain }, index) => (
            <Facts
              key={index}
              title={`Place ${index + 1}`}
              facts={[
                ["Easting", units.length(x)],
                ["Northing", units.length(y)],
                ["Doubt removed", `About ${percent(gain)}`],
              ]}
            />
          ))}
        </>
      )}
    </Loaded>
  );
}
