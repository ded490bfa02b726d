import type { UseQueryResult } from "@tanstack/react-query";
import { Undo2 } from "lucide-react";
import { api } from "../../api/client";
import type { Deleted as Row } from "../../api/types";
import { Button } from "../../ui/Button";
import { moment } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { attempt } from "../../ui/Toasts";
import { useSession } from "../account/session";
import { useProject, useRows } from "./context";

const DELETED = "/api/v1/projects/{project_id}/deleted/";

export function Deleted() {
  const { project, row, change } = useProject();
  return (
    <DeletedList
      query={useRows("deleted", (init) => api.GET(DELETED, init))}
      zone={project.time_zone}
      onRestore={(id) => change("deleted", api.POST(`${DELETED}{id}/restore/`, row(id)))}
    />
  );
}

interface Props {
  query: UseQueryResult<Row[]>;
  zone: string;
  onRestore(id: string): Promise<unknown>;
}

export function DeletedList({ query, zone, onRestore }: Props) {
  const days = useSession().deleted_days;
  return (
    <Loaded query={query}>
      {(rows) => (
        <>
          <p className="muted">
            {!rows.length && "There is nothing here. "}What is deleted can be brought back for {days} days.
          </p>
          <ul className="list">
            {rows.map(({ id, name, subject, kept_until }) => (
              <li key={id} className="row" aria-label={name}>
                <span className="grow">
                  {name} <span className="muted">· {subject.replace("_", " ")}</span>
                </span>
                <time className="small muted number">until {moment(kept_until, zone)}</time>
                <Button icon={Undo2} onClick={() => attempt(onRestore(id))}>
                  Bring back
                </Button>
              </li>
            ))}
          </ul>
        </>
      )}
    </Loaded>
  );
}
