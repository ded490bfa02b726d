import { Fragment } from "react";
import type { Element } from "../../api/types";
import { select } from "../project/view";
import { useStructure } from "./queries";

/** Leads back to a structure, and to each place on the way from it. */
export function Path({ assetId, places = [] }: { assetId: string; places?: Element["path"] }) {
  return (
    <>
      <button type="button" className="link" onClick={() => select({ kind: "asset", id: assetId })}>
        {useStructure(assetId)?.asset.name}
      </button>
      {places.map(({ id, name, ifc_class }) => (
        <Fragment key={id}>
          {" › "}
          <button
            type="button"
            className="link"
            onClick={() => select({ kind: "place", assetId, globalId: id })}
          >
            {name || ifc_class}
          </button>
        </Fragment>
      ))}
    </>
  );
}
