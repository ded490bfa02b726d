import { Facts } from "../../ui/Facts";
import { Loaded } from "../../ui/Loaded";
import { NodeActions } from "../elements/NodeActions";
import { ElementVerdict } from "../levels/ElementVerdict";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import { SensorList } from "../sensors/SensorList";
import { Path } from "./Path";
import { Properties } from "./Properties";
import { useElement } from "./queries";

export function ElementDetails({ assetId, globalId }: { assetId: string; globalId: string }) {
  const { units } = useProject();
  const query = useElement(assetId, globalId);
  return (
    <Details kind={query.data?.ifc_class ?? "Element"} title={query.data ? query.data.name || "Unnamed" : ""}>
      <Loaded query={query}>
        {(element) => (
          <>
            <NodeActions />
            <Facts
              facts={[
                ["Part of", <Path assetId={assetId} places={element.path} key="path" />],
                ["Type", element.type],
                ["Material", element.material],
                [
                  "Volume",
                  element.volume_m3 === null ? "Not a closed solid" : units.volume(element.volume_m3),
                ],
                ["GlobalId", element.global_id],
              ]}
            />
            <SensorList assetId={assetId} globalId={globalId} />
            <ElementVerdict assetId={assetId} globalId={globalId} />
            <Properties properties={element.properties} />
          </>
        )}
      </Loaded>
    </Details>
  );
}
