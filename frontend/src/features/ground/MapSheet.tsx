import { useState } from "react";
import { api } from "../../api/client";
import type { MapSubject } from "../../api/types";
import { Field } from "../../ui/Form";
import { MODEL, useGroundLayer, useStrata } from "./queries";
import { Sheet } from "./Sheet";

const OF_UNITS = {
  top: "Level of its top",
  base: "Level of its base",
  depth: "Depth to its top",
  thickness: "Thickness",
  uncertainty: "Uncertainty of its top",
};

export function MapSheet({ first }: { first?: string }) {
  const names = useStrata().data?.map(({ name }) => name) ?? [];
  const subjects = useGroundLayer("water") ? { ...OF_UNITS, water: "Level of groundwater" } : OF_UNITS;
  const [unit, setUnit] = useState(first ?? names.at(-1));
  const [of, setOf] = useState<MapSubject>("top");
  const body = of === "water" ? { of } : { of, unit };
  return (
    <Sheet
      title={of === "water" ? "Groundwater" : `${unit} ${of}`}
      question={body}
      formats={["pdf", "svg", "tif"]}
      draw={(address, format) =>
        api.POST(`${MODEL}map/`, { ...address, body: { ...body, format }, parseAs: "blob" })
      }
    >
      <Field
        name="unit"
        label="Unit"
        defaultValue={unit}
        choices={Object.fromEntries(names.map((name) => [name, name]))}
        onChoose={setUnit}
      />
      <Field name="of" label="Map of" choices={subjects} onChoose={(value) => setOf(value as MapSubject)} />
    </Sheet>
  );
}
