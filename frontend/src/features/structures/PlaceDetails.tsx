import { useQuery } from "@tanstack/react-query";
import { answer, api } from "../../api/client";
import { Facts } from "../../ui/Facts";
import { fixed } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { NodeActions } from "../elements/NodeActions";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import { Contents } from "./Contents";
import { Path } from "./Path";
import { Properties } from "./Properties";

/** A site, a storey or an assembly, with what lies within it. */
export function PlaceDetails({ assetId, globalId }: { assetId: string; globalId: string }) {
  const { project, path } = useProject();
  const params = { path: { ...path, asset_id: assetId, global_id: globalId } };
  const query = useQuery({
    queryKey: [project.id, "asset", assetId, "place", globalId],
    queryFn: () =>
      answer(api.GET("/api/v1/projects/{project_id}/assets/{asset_id}/places/{global_id}/", { params })),
  });
  return (
    <Details kind={query.data?.ifc_class ?? "Place"} title={query.data ? query.data.name || "Unnamed" : ""}>
      <Loaded query={query}>
        {(place) => (
          <>
            <NodeActions />
            <Facts
              facts={[
                ["Part of", <Path assetId={assetId} key="path" />],
                ["Elements", fixed(place.element_count)],
                ["GlobalId", place.global_id],
              ]}
            />
            <Contents key={globalId} assetId={assetId} within={globalId} />
            <Properties properties={place.properties} />
          </>
        )}
      </Loaded>
    </Details>
  );
}
