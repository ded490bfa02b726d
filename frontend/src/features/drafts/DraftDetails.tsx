import { Check, Pencil } from "lucide-react";
import { useState } from "react";
import { api, ApiError } from "../../api/client";
import type { WholeFieldLog } from "../../api/types";
import { Conflict } from "../../field/Conflict";
import { newId } from "../../field/ids";
import type { Entry } from "../../field/merging";
import { spanOf } from "../../field/wording";
import { Button } from "../../ui/Button";
import { Facts, type Fact } from "../../ui/Facts";
import { measured, moment, titled } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { Problems } from "../../ui/Problems";
import { attempt } from "../../ui/Toasts";
import { useSession } from "../account/session";
import { IntervalList } from "../boreholes/IntervalList";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import { select } from "../project/view";
import { Photos } from "./Photos";
import { LOGS, useWholeLog } from "./queries";

function stamped() {
  return { id: newId(), at: Date.now() / 1000 };
}

export function DraftDetails({ id }: { id: string }) {
  const query = useWholeLog(id);
  return (
    <Details kind="From the field" title={query.data?.log.name ?? ""}>
      <Loaded query={query}>{(whole) => <Draft key={id} {...whole} />}</Loaded>
    </Details>
  );
}

function Draft({ log, authors, record, photos, conflicts, problems }: WholeFieldLog) {
  const [{ project, units, canEdit, canRecord, path, row, change }, { user }] = [useProject(), useSession()];
  const [loss, setLoss] = useState("");

  async function approve(force: boolean) {
    try {
      await change("field_log", api.POST(`${LOGS}{id}/approve/`, { ...row(log.id), body: { force } }));
      select({ kind: "borehole", name: log.name });
    } catch (error) {
      if (!(error instanceof ApiError) || error.code !== "would_lose") throw error;
      setLoss(error.message);
    }
  }

  function keep(field: string, value: unknown, replaces: string[]) {
    const choice = { ...stamped(), log: log.id, values: { [field]: value }, replaces };
    const body = { author: user?.username ?? "", changes: [choice] };
    return change(
      "field_log",
      api.POST("/api/v1/projects/{project_id}/field/sync/", { params: { path }, body }),
    );
  }

  const setAside = () =>
    change("field_log", api.POST(`${LOGS}{id}/set-aside/`, row(log.id))).then(() => select(null));
  const results: Fact[] = [
    ...record.measurements.map(({ name, value, unit, text, is_refusal, ...span }): Fact => [
      spanOf(span, units),
      name === "spt_n"
        ? `SPT ${is_refusal ? "refusal" : `N = ${value}`} (${text})`
        : `${name.toUpperCase()} ${measured(value ?? 0, unit)}`,
    ]),
    ...record.samples.map(({ kind, reference, description, ...span }): Fact => [
      spanOf(span, units),
      `Sample ${kind} ${reference} ${description}`,
    ]),
    ...record.water.map(({ depth, kind, note }): Fact => [units.length(depth), `Water ${kind} ${note}`]),
  ];
  return (
    <>
      {log.remark && <Notice severity="warning">It was not approved automatically. {log.remark}</Notice>}
      {conflicts.map(({ field, entry, rivals }) => (
        <Conflict
          key={field}
          field={field}
          entry={entry as Entry | null}
          rivals={rivals}
          units={units}
          onKeep={
            canRecord
              ? (value) =>
                  attempt(
                    keep(
                      field,
                      value,
                      rivals.map((each) => each.change),
                    ),
                  )
              : undefined
          }
        />
      ))}
      {loss && <Notice severity="warning">{loss}</Notice>}
      <div className="row wrap">
        {canEdit && log.state !== "approved" && (
          <Button look="primary" icon={Check} onClick={() => attempt(approve(Boolean(loss)))}>
            {loss ? "Approve all the same" : "Approve"}
          </Button>
        )}
        {canEdit && log.state === "draft" && <Button onClick={() => attempt(setAside())}>Set aside</Button>}
        {canRecord && (
          <a className="button" href={`/field/#/${project.id}/${log.id}`}>
            <Pencil aria-hidden /> Edit in the field app
          </a>
        )}
      </div>
      <Problems problems={problems} />
      <Facts
        facts={[
          ["State", log.is_finished ? "Finished" : "Being logged"],
          ["Logged by", authors.join(", ")],
          ["Last synced", moment(log.changed_at, project.time_zone)],
          ["Ground level", record.ground_level === null ? "" : units.length(record.ground_level)],
          ["Method", titled(record.method)],
          ...Object.entries(record.extras),
          ["Remarks", record.remarks],
        ]}
      />
      <IntervalList intervals={record.intervals.map((each) => ({ ...each, model_unit: each.unit ?? "" }))} />
      {results.length > 0 && <Facts title="Tests, samples and water" facts={results} />}
      <Photos photos={photos} />
    </>
  );
}
