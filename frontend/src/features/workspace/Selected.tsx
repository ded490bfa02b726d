import { BoreholeDetails } from "../boreholes/BoreholeDetails";
import { CorridorDetails } from "../corridors/CorridorDetails";
import { DraftDetails } from "../drafts/DraftDetails";
import { GroupDetails } from "../elements/GroupDetails";
import { ExcavationDetails } from "../excavations/ExcavationDetails";
import { useExcavations } from "../excavations/queries";
import { GroundDetails, TerrainDetails } from "../ground/GroundDetails";
import { StratumDetails } from "../ground/StratumDetails";
import { ToolDetails } from "../ground/ToolDetails";
import { OverlayDetails } from "../maps/OverlayDetails";
import { MeasureDetails } from "../measure/MeasureDetails";
import { useView } from "../project/view";
import { SensorDetails } from "../sensors/SensorDetails";
import { AssetDetails } from "../structures/AssetDetails";
import { ElementDetails } from "../structures/ElementDetails";
import { PlaceDetails } from "../structures/PlaceDetails";
import { PositionDetails } from "../structures/PositionDetails";
import { RegionDetails } from "../voxels/RegionDetails";
import { VoxelDetails } from "../voxels/VoxelDetails";
import { ZoneDetails } from "../voxels/ZoneDetails";

/** The details of whatever is selected. */
export function Selected() {
  const selection = useView((view) => view.selection);
  const pit = useExcavations().find(
    ({ id, asset }) => selection && "id" in selection && [id, asset].includes(selection.id),
  );
  // Its members are an asset, which only the excavation itself can move or change.
  if (pit) return <ExcavationDetails key={pit.id} excavation={pit} />;
  switch (selection?.kind) {
    case undefined:
    case "excavation":
      return null;
    case "ground":
      return <GroundDetails />;
    case "stratum":
      return <StratumDetails name={selection.name} massId={selection.massId} />;
    case "tool":
      return <ToolDetails tool={selection.tool} />;
    case "terrain":
      return <TerrainDetails />;
    case "voxels":
      return <VoxelDetails />;
    case "zones":
      return <ZoneDetails />;
    case "region":
      return <RegionDetails id={selection.id} />;
    case "corridor":
      return <CorridorDetails id={selection.id} />;
    case "borehole":
      return <BoreholeDetails name={selection.name} top={selection.top} />;
    case "draft":
      return <DraftDetails id={selection.id} />;
    case "asset":
      return <AssetDetails key={selection.id} id={selection.id} />;
    case "position":
      return <PositionDetails id={selection.id} />;
    case "place":
      return <PlaceDetails assetId={selection.assetId} globalId={selection.globalId} />;
    case "element":
      return <ElementDetails assetId={selection.assetId} globalId={selection.globalId} />;
    case "group":
      return <GroupDetails nodeKey={selection.key} />;
    case "overlay":
      return <OverlayDetails id={selection.id} feature={selection.feature} />;
    case "measure":
      return <MeasureDetails />;
    case "sensor":
      return <SensorDetails id={selection.id} />;
  }
}
