import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { answer, api } from "../../api/client";
import { Button } from "../../ui/Button";
import { moment } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { useProject } from "./context";
import { whatHappened } from "./events";

const PAGE = 50;
// Jobs, layers and ground models only follow from these.
const SUBJECTS = [
  "project",
  "membership",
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
  const events = useQuery({
    queryKey: [project.id, "event", offset],
    queryFn: () =>
      answer(
        api.GET("/api/v1/projects/{project_id}/events/", {
          params: { path, query: { subject__in: SUBJECTS, limit: PAGE, offset } },
        }),
      ),
    placeholderData: keepPreviousData,
  });
  return (
    <Loaded query={events}>
      {({ count, results }) => (
        <>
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
  );
}
