import type { Asset } from "../../api/types";
import { Facts } from "../../ui/Facts";
import { fixed, moment, titled } from "../../ui/format";
import { useProject } from "../project/context";

const PLACED_BY = {
  map_conversion: "The file's map conversion",
  map_coordinates: "The file's map coordinates",
  site: "The site's latitude and longitude",
  given: "A position given here",
  none: "",
};

export function kindOf({ kind }: Asset): string {
  return kind === "other" ? "Structure" : titled(kind);
}

export function AssetFacts({ asset: { version } }: { asset: Asset }) {
  const { project } = useProject();
  return (
    <Facts
      facts={[
        ["Elements", fixed(version.element_count)],
        ["File", version.file_name],
        ["Version", version.number],
        ["Imported", moment(version.created_at, project.time_zone)],
        ["Placed by", PLACED_BY[version.position_source]],
        ["Trust in that", version.position_trust === "none" ? "" : titled(version.position_trust)],
      ]}
    />
  );
}
