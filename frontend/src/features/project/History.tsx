import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { answer, api } from "../../api/client";
import { Button } from "../../ui/Button";
import { moment } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { useSettled } from "../../ui/useSettled";
import { useProject } from "./context";
import { whatHappened } from "./events";

const PAGE = 50;
// Jobs, layers and ground models only follow from these.
const SUBJECTS = [
  "project",
  "membership",
  "invitation",
  "tileset_link",
  "upload",
  "borehole",
  "unit",
  "coding_rules",
  "terrain",
  "ground_settings",
  "voxel_settings",
  "region",
  "corridor",
  "excavation",
  "asset",
  "base_map",
  "overlay",
  "view",
  "sensor",
  "readings",
  "replay",
  "device",
  "limit",
  "alarm",
  "recipient",
];

export function History() {
  const { project, path } = useProject();
  const [offset, setOffset] = useState(0);
  const [words, setWords] = useState("");
  const search = useSettled(words);
  const events = useQuery({
    queryKey: [project.id, "event", search, offset],
    queryFn: () =>
      answer(
        api.GET("/api/v1/projects/{project_id}/events/", {
          params: { path, query: { subject__in: SUBJECTS, search, limit: PAGE, offset } },
        }),
      ),
    placeholderData: keepPreviousData,
  });
  return (
    <>
      <input
        type="search"
        aria-label="Search the history"
        placeholder="Search by person, thing or change"
        onChange={({ target }) => [setWords(target.value), setOffset(0)]}
      />
      <Loaded query={events}>
        {({ count, results }) => (
          <>
            {!count && <p className="muted">No change has all those words.</p>}
            <ol className="list">
              {results.map((event) => (
                <li key={event.number} className="row">
                  <span className="grow">
                    {event.title} <span className="muted">{whatHappened(event)}</span>
                  </span>
                  <span>{event.actor}</span>
                  <time className="small muted number">{moment(event.at, project.time_zone)}</time>
                </li>
              ))}
            </ol>
            <div className="actions">
              <Button disabled={offset === 0} onClick={() => setOffset(offset - PAGE)}>
                Newer
              </Button>
              <Button disabled={offset + PAGE >= count} onClick={() => setOffset(offset + PAGE)}>
                Older
              </Button>
            </div>
          </>
        )}
      </Loaded>
    </>
  );
}
