import { FileUp } from "lucide-react";
import { Facts } from "../../ui/Facts";
import { useBoreholes } from "../boreholes/queries";
import { AddFiles } from "../imports/AddFiles";
import { useOverlays } from "../maps/queries";
import { useLayers, useProject } from "../project/context";
import { useSensors } from "../sensors/queries";

/** What to do next, for as long as the project holds nothing. */
export function Welcome() {
  const { canEdit } = useProject();
  const lists = [useLayers().data, useBoreholes().data, useSensors().data, useOverlays()];
  if (!lists.every((rows) => rows?.length === 0)) return null;
  return (
    <section className="welcome floating centred">
      <FileUp />
      <h2>{canEdit ? "Drop files here to begin" : "This project is empty"}</h2>
      {canEdit ? (
        <>
          <Facts
            facts={[
              ["Structures", "IFC or IFCZIP"],
              ["Boreholes", "AGS, CSV, Excel, GEF or BRO XML"],
              ["Terrain, photos", "GeoTIFF"],
              ["Overlays", "GeoJSON, GeoPackage or zipped shapefile"],
              ["Readings", "CSV, Excel, TOA5 or TDMS"],
            ]}
          />
          <AddFiles label="Choose files" />
        </>
      ) : (
        <p>What an editor imports will appear here.</p>
      )}
    </section>
  );
}
