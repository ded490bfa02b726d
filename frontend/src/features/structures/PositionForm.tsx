import { useState } from "react";
import type { Asset } from "../../api/types";
import { Button } from "../../ui/Button";
import { Field, Form } from "../../ui/Form";
import { useRetry } from "../imports/jobs";
import { useProject } from "../project/context";
import { CrsField } from "../projects/CrsField";

const NUMBER = { type: "number", step: "any", required: true };

/** Imports the asset's file again, in another place. */
export function PositionForm({ asset, onDone }: { asset: Asset; onDone: () => void }) {
  const { project, units } = useProject();
  const [isByCrs, setByCrs] = useState(false);
  const retry = useRetry();
  async function submit(text: (name: string) => string) {
    const at = [text("longitude"), text("latitude"), Number(text("level")) * units.size].join(",");
    await retry(asset.version.job, isByCrs ? { crs: text("crs") } : { at });
    onDone();
  }
  return (
    <Form submit="Place" onSubmit={submit}>
      <div className="columns">
        <Button aria-pressed={!isByCrs} onClick={() => setByCrs(false)}>
          Put its origin at
        </Button>
        <Button aria-pressed={isByCrs} onClick={() => setByCrs(true)}>
          It has map coordinates
        </Button>
      </div>
      {isByCrs ? (
        <CrsField
          hint="The one that the model was drawn in."
          initial={{ code: project.crs, name: project.crs_name }}
          required
        />
      ) : (
        <div className="columns">
          <Field name="longitude" label="Longitude (°)" min={-180} max={180} {...NUMBER} />
          <Field name="latitude" label="Latitude (°)" min={-90} max={90} {...NUMBER} />
          <Field name="level" label={`Level (${units.symbol})`} {...NUMBER} />
        </div>
      )}
    </Form>
  );
}
