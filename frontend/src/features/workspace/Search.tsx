import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Search as SearchIcon } from "lucide-react";
import { useEffect, useId, useRef, useState, type KeyboardEvent } from "react";
import { answer, api } from "../../api/client";
import type { HitGroup } from "../../api/types";
import { positionOf } from "../../scene/positions";
import { fixed } from "../../ui/format";
import { attempt } from "../../ui/Toasts";
import { useSettled } from "../../ui/useSettled";
import { useBoreholes, zoomToHole } from "../boreholes/queries";
import { isolate } from "../elements/marks";
import { useZoomToElements } from "../elements/queries";
import { classTitle, keyOf } from "../elements/tree";
import { useProject } from "../project/context";
import { goUnder, SEE_THROUGH, select, setShown, zoomTo } from "../project/view";
import { useSensors } from "../sensors/queries";
import { useGroundLayer } from "../ground/queries";

const TITLES = { sensor: "Sensors", stratum: "Strata", borehole: "Boreholes", element: "Elements" };

type Hit = HitGroup["hits"][number] & Pick<HitGroup, "kind">;

export function Search() {
  const [{ project, path }, id, go] = [useProject(), useId(), useGoing()];
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState("");
  const [active, setActive] = useState<number | null>(null);
  const search = useSettled(text.trim());
  const {
    data: groups,
    error,
    isFetching,
  } = useQuery({
    queryKey: [project.id, "search", search],
    queryFn: ({ signal }) =>
      answer(
        api.GET("/api/v1/projects/{project_id}/search/", { params: { path, query: { search } }, signal }),
      ),
    enabled: search !== "",
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const hits = groups?.flatMap(({ kind, hits: own }) => own.map((hit): Hit => ({ ...hit, kind }))) ?? [];
  const isOpen = active !== null && text.trim() !== "" && Boolean(groups ?? error);

  useEffect(() => {
    function onKey(event: globalThis.KeyboardEvent) {
      if (event.key !== "/" || (event.target as Element).closest("input, textarea, select, dialog")) return;
      event.preventDefault();
      input.current?.select();
    }
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
  useEffect(
    () => void document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: "nearest" }),
    [id, active],
  );

  function choose(hit: Hit | undefined): void {
    if (!hit) return;
    input.current?.blur();
    go(hit);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = Number(event.key === "ArrowDown") - Number(event.key === "ArrowUp");
    if (step) setActive(((active ?? -1) + step + hits.length) % (hits.length || 1));
    else if (event.key === "Enter" && search === text.trim() && !isFetching) choose(hits[active ?? 0]);
    else if (event.key === "Escape") setActive(null);
    else return;
    event.preventDefault();
  }

  return (
    <search className="search">
      <SearchIcon aria-hidden />
      <input
        ref={input}
        role="combobox"
        aria-label="Search"
        placeholder="Find an element, borehole, stratum or sensor"
        aria-expanded={isOpen && hits.length > 0}
        aria-controls={id}
        aria-activedescendant={isOpen && hits[active] ? `${id}-${active}` : undefined}
        autoComplete="off"
        maxLength={200}
        value={text}
        onChange={({ target }) => [setText(target.value), setActive(0)]}
        onFocus={() => setActive(0)}
        onBlur={() => setActive(null)}
        onKeyDown={onKeyDown}
      />
      <div className="floating" hidden={!isOpen} onMouseDown={(event) => event.preventDefault()}>
        {!hits.length && (
          <p className="muted" role="status">
            {error?.message ?? "Nothing has all of these words."}
          </p>
        )}
        <div id={id} role="listbox" aria-label="Found" hidden={!hits.length}>
          {groups?.map(({ kind, count, hits: own }) => (
            <div key={kind} role="group" aria-label={TITLES[kind]}>
              <div className="small muted row" aria-hidden>
                <span className="grow">{TITLES[kind]}</span>
                {count > own.length && `${own.length} of ${fixed(count)}`}
              </div>
              {hits.map(
                ({ name, note, kind: own }, index) =>
                  own === kind && (
                    <div
                      key={index}
                      id={`${id}-${index}`}
                      className="row"
                      role="option"
                      aria-selected={index === active}
                      onClick={() => choose(hits[index])}
                    >
                      <span className="grow clipped">{name || "Unnamed"}</span>
                      <span className="small muted clipped">
                        {kind === "element" ? classTitle(note) : note}
                      </span>
                    </div>
                  ),
              )}
            </div>
          ))}
        </div>
      </div>
    </search>
  );
}

/** Returns the function that selects what was found, and brings it into view. */
function useGoing(): (hit: Hit) => void {
  const [{ data: holes }, { data: sensors }, zoom] = [useBoreholes(), useSensors(), useZoomToElements()];
  const hasStrata = Boolean(useGroundLayer("strata"));
  return ({ kind, id, name, asset }) => {
    if (kind === "stratum") return select({ kind, name });
    if (kind === "sensor") {
      const position = positionOf(
        sensors?.find((each) => each.id === id) ?? { location: null, height_m: null },
      );
      select({ kind, id });
      return zoomTo(position ? [position] : []);
    }
    if (kind === "element" && asset) {
      setShown(`asset:${asset}`, true);
      isolate(keyOf(kind, asset, id), "xray");
      select({ kind, assetId: asset, globalId: id });
      return attempt(zoom({ [asset]: [id] }));
    }
    if (hasStrata) goUnder({ groundOpacity: SEE_THROUGH });
    select({ kind: "borehole", name });
    for (const hole of holes ?? []) if (hole.name === name) zoomToHole(hole);
  };
}
