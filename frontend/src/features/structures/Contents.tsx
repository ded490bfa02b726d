import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { answer, api } from "../../api/client";
import type { Element, Place } from "../../api/types";
import { counted, fixed } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { useProject } from "../project/context";
import { select } from "../project/view";

const MOST_LISTED = 50;

interface Props {
  assetId: string;
  /** The GlobalId of a place. Without it, this is about the whole structure. */
  within?: string;
}

/** The places and elements in a structure or in one of its places, and a search of them. */
export function Contents({ assetId, within }: Props) {
  const { project, path } = useProject();
  const [text, setText] = useState("");
  const search = text.trim();
  const query = useQuery({
    queryKey: [project.id, "asset", assetId, "contents", within, search],
    placeholderData: keepPreviousData,
    async queryFn({ signal }) {
      const asking = <Query,>(asked: Query) => ({
        params: { path: { ...path, asset_id: assetId }, query: { limit: MOST_LISTED, search, ...asked } },
        signal,
      });
      const level = { parent: within, is_root: within || search ? undefined : true };
      const [places, elements] = await Promise.all([
        answer(api.GET("/api/v1/projects/{project_id}/assets/{asset_id}/places/", asking(level))),
        answer(api.GET("/api/v1/projects/{project_id}/assets/{asset_id}/elements/", asking({ within }))),
      ]);
      return { places, elements };
    },
  });
  return (
    <section className="stack tight" aria-label="Contents">
      <h3>Contents</h3>
      <input
        type="search"
        aria-label="Search its elements"
        placeholder="A name, class, material, code or property"
        maxLength={200}
        onChange={(event) => setText(event.target.value)}
      />
      <Loaded query={query}>
        {({ places, elements }) => (
          <>
            <ul className="choices tall">
              {places.results.map((place) => (
                <Entry key={place.global_id} assetId={assetId} row={place} />
              ))}
              {elements.results.map((element) => (
                <Entry key={element.global_id} assetId={assetId} row={element} />
              ))}
            </ul>
            <p className="small muted" role="status">
              {counted(elements.count, "element")}
              {elements.count > MOST_LISTED && `, of which the first ${MOST_LISTED} are listed`}
            </p>
          </>
        )}
      </Loaded>
    </section>
  );
}

function Entry({ assetId, row }: { assetId: string; row: Element | Place }) {
  const isPlace = "element_count" in row;
  const open = () => select({ kind: isPlace ? "place" : "element", assetId, globalId: row.global_id });
  return (
    <li>
      <button type="button" className="row" title={row.name} onClick={open}>
        <span className="grow clipped">{row.name || "Unnamed"}</span>
        <span className="small muted number">
          {row.ifc_class.replace(/^Ifc/, "")}
          {isPlace && ` · ${fixed(row.element_count)}`}
        </span>
      </button>
    </li>
  );
}
