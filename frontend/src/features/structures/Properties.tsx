import type { Element } from "../../api/types";
import { Facts } from "../../ui/Facts";
import { measured, MISSING } from "../../ui/format";

function shown({ value, unit }: Element["properties"][number]): string {
  if (value === null || value === "") return MISSING;
  if (typeof value === "boolean") return value ? "Yes" : "No";
  // A whole number without a unit may be a year or a code, which must not be grouped.
  if (typeof value === "number" && (unit || !Number.isInteger(value))) return measured(value, unit, 7);
  return `${value} ${unit}`.trim();
}

/** Each set under its name. */
export function Properties({ properties }: Pick<Element, "properties">) {
  return [...new Set(properties.map(({ group }) => group))].map((group) => (
    <Facts
      key={group}
      title={group}
      facts={properties.filter((each) => each.group === group).map((each) => [each.name, shown(each)])}
    />
  ));
}
