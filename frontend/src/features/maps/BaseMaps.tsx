import { useState } from "react";
import { api } from "../../api/client";
import { offersOf, type Offer } from "../../map/services";
import { DeleteButton } from "../../ui/DeleteButton";
import { Field, Form } from "../../ui/Form";
import { useProject } from "../project/context";
import { BASE_MAPS, useBaseMaps } from "./queries";

const KINDS = { xyz: "XYZ tiles", wms: "WMS", wmts: "WMTS" };

type Kind = keyof typeof KINDS;

export default function BaseMaps({ onAdded }: { onAdded(id: string): void }) {
  const [{ row, change }, maps] = [useProject(), useBaseMaps()];
  return (
    <>
      <ul className="list">
        {maps.map(({ id, name, kind, is_offered }) => (
          <li key={id} className="row">
            <div className="grow">
              {name}
              <div className="small muted">
                {kind === "photo" ? "Orthophoto" : KINDS[kind]}
                {!is_offered && " · not shown while the server is offline"}
              </div>
            </div>
            <DeleteButton
              what={name}
              onDelete={() => change("base_map", api.DELETE(`${BASE_MAPS}{id}/`, row(id)))}
            />
          </li>
        ))}
      </ul>
      <p className="muted">Add a map service here. For an orthophoto, drop its GeoTIFF on the project.</p>
      <Adding key={maps.length} onAdded={onAdded} />
    </>
  );
}

function Adding({ onAdded }: { onAdded(id: string): void }) {
  const { path, change } = useProject();
  const [kind, setKind] = useState<Kind>("xyz");
  const [offers, setOffers] = useState<Offer[] | null>(null);

  async function submit(text: (name: string) => string) {
    const url = text("url").trim();
    if (kind !== "xyz" && !offers) return setOffers(await offersOf(kind, url));
    const offer = offers?.[Number(text("layer"))] ?? { name: "", url: url.replace("{s}", "a") };
    const body = { ...offer, kind, name: text("name") || offer.name.slice(0, 255), credit: text("credit") };
    onAdded((await change("base_map", api.POST(BASE_MAPS, { params: { path }, body }))).id);
  }

  const isReady = kind === "xyz" || offers;
  return (
    <Form submit={isReady ? "Add the map" : "List its layers"} onSubmit={submit}>
      <Field
        name="kind"
        label="Kind"
        choices={KINDS}
        onChoose={(value) => [setKind(value as Kind), setOffers(null)]}
      />
      <Field
        name="url"
        label="Address"
        placeholder={kind === "xyz" ? "https://…/{z}/{x}/{y}.png" : "https://…"}
        hint="Every member's browser will ask this address, and can see any key in it."
        required
        onChange={() => setOffers(null)}
      />
      {offers && (
        <Field
          name="layer"
          label="Layer"
          choices={Object.fromEntries(offers.map(({ name }, index) => [index, name]))}
        />
      )}
      {isReady && (
        <div className="columns">
          <Field name="name" label="Name" maxLength={255} required={!offers} />
          <Field name="credit" label="Credit" hint="As its licence asks." maxLength={300} />
        </div>
      )}
    </Form>
  );
}
