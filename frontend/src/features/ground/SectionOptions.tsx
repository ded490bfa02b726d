import { useState } from "react";
import { Field } from "../../ui/Form";
import { useProject } from "../project/context";
import { useStrata } from "./queries";

const TIMES = [1, 2, 5, 10, 20, 50];
const REACHES = [2, 5, 10, 25, 50, 100, 250];

/** The fields over a section, and what they ask of it. */
export function useSectionOptions() {
  const { units } = useProject();
  const names = useStrata().data?.map(({ name }) => name) ?? [];
  const [{ times, reach, band }, setOptions] = useState({ times: "", reach: "", band: "" });
  const choose = (name: string) => (value: string) => setOptions({ times, reach, band, [name]: value });
  const listed = (labels: string[]) => Object.fromEntries(labels.map((label) => [label, label]));
  const asked = {
    exaggeration: times ? parseFloat(times) : undefined,
    within_m: reach ? parseFloat(reach) * units.size : undefined,
    bands: names.filter((name) => band === "all" || band === `unit:${name}`),
  };
  const fields = (
    <>
      <Field
        name="times"
        label="Exaggeration"
        choices={{ "": "To fit", ...listed(TIMES.map((each) => `${each}×`)) }}
        onChoose={choose("times")}
      />
      <Field
        name="reach"
        label="Boreholes within"
        choices={{ "": "To suit its length", ...listed(REACHES.map((each) => `${each} ${units.symbol}`)) }}
        onChoose={choose("reach")}
      />
      <Field
        name="band"
        label="90% interval of"
        choices={{
          "": "No contact",
          all: "Every contact",
          ...Object.fromEntries(names.slice(1).map((name) => [`unit:${name}`, `Top of ${name}`])),
        }}
        onChoose={choose("band")}
      />
    </>
  );
  return { asked, fields };
}
