import { useState } from "react";
import { Loaded } from "../../ui/Loaded";
import { Segments } from "../../ui/Segments";
import { AlarmLayers } from "../alarms/AlarmLayers";
import { CorridorLayers } from "../corridors/CorridorLayers";
import { ExcavationLayers } from "../excavations/ExcavationLayers";
import { DraftLayers } from "../drafts/DraftLayers";
import { QueryPanel } from "../elements/QueryPanel";
import { TreePanel } from "../elements/TreePanel";
import { GroundLayers } from "../ground/GroundLayers";
import { MapLayers } from "../maps/MapLayers";
import { useLayers } from "../project/context";
import { SensorLayers } from "../sensors/SensorLayers";
import { useStructures } from "../structures/queries";
import { StructureLayers } from "../structures/StructureLayers";
import { VoxelLayers } from "../voxels/VoxelLayers";
import { Underground } from "./Underground";

const PAGES = { layers: "Layers", tree: "Elements", query: "Query" };

export function SidePanel({ isOpen }: { isOpen: boolean }) {
  const [layers, hasModels] = [useLayers(), useStructures().length > 0];
  const [chosen, setChosen] = useState<keyof typeof PAGES>("layers");
  const page = hasModels ? chosen : "layers";
  return (
    <nav className="layers" aria-label="Layers" hidden={!isOpen}>
      {hasModels && <Segments label="Panel" choices={PAGES} value={page} onChange={setChosen} />}
      <div className="grow">
        {page === "tree" && <TreePanel />}
        {page === "query" && <QueryPanel />}
        {page === "layers" && (
          <Loaded query={layers}>
            {() => (
              <>
                <AlarmLayers />
                <DraftLayers />
                <Underground />
                <StructureLayers />
                <GroundLayers />
                <VoxelLayers />
                <CorridorLayers />
                <ExcavationLayers />
                <MapLayers />
                <SensorLayers />
              </>
            )}
          </Loaded>
        )}
      </div>
    </nav>
  );
}
