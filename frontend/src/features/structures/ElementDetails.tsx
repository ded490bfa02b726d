import type { Element } from "../../api/types";
import { Facts } from "../../ui/Facts";
import { measured, MISSING } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import { useElement } from "./queries";

function shown({ value, unit }: Element["properties"][number]): string {
  if (value === null || value === "") return MISSING;
  if (typeof value === "boolean") return value ? "Yes" : "No";
  // A whole number without a unit may be a year or a code, which must not be grouped.
  if (typeof value === "number" && (unit || !Number.isInteger(value))) return measured(value, unit, 7);
  return `${value} ${unit}`.trim();
}

export function ElementDetails({ assetId, globalId }: { assetId: string; globalId: string }) {
  const { units } = useProject();
  const query = useElement(assetId, globalId);
  return (
    <Details kind={query.data?.ifc_class ?? "Element"} title={query.data ? query.data.name || "Unnamed" : ""}>
      <Loaded query={query}>
        {(element) => (
          <>
            <Facts
              facts={[
                ["Part of", element.path.map(({ name, ifc_class }) => name || ifc_class).join(" › ")],
                ["Type", element.type],
                ["Material", element.material],
                [
                  "Volume",
                  element.volume_m3 === null ? "Not a closed solid" : units.volume(element.volume_m3),
                ],
                ["GlobalId", element.global_id],
              ]}
            />
            {[...new Set(element.properties.map(({ group }) => group))].map((group) => (
              <Facts
                key={group}
                title={group}
                facts={element.properties
                  .filter((each) => each.group === group)
                  .map((each) => [each.name, shown(each)])}
              />
            ))}
          </>
        )}
      </Loaded>
    </Details>
  );
}
