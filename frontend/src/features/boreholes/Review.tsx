import { LoaderCircle } from "lucide-react";
import { lazy, Suspense, useEffect, useMemo, useState } from "react";
import type { ImportOptions, Job, Preview, Problem } from "../../api/types";
import { Button } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { Field, Form } from "../../ui/Form";
import { counted, withoutFlags } from "../../ui/format";
import { Waiting } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { Problems } from "../../ui/Problems";
import { attempt } from "../../ui/Toasts";
import { useStreets } from "../account/session";
import { isActive, useJob, useRetry } from "../imports/jobs";
import { CrsField } from "../projects/CrsField";
import { ColumnMapping } from "./ColumnMapping";
import { useImport, useReviewed } from "./ImportButtons";
import { useBoreholes } from "./queries";

const PlanMap = lazy(() => import("../../map/PlanMap"));
const close = () => useReviewed.setState(null, true);

/** What has been read from borehole files, to be corrected and then imported. */
export function Review() {
  const job = useReviewed();
  useEffect(() => close, []);
  return (
    job && (
      <Dialog wide="full" title={`Review ${job.title}`} onClose={close}>
        <Reviewing first={job} />
      </Dialog>
    )
  );
}

function Reviewing({ first }: { first: Job }) {
  const retry = useRetry();
  const { data: holes } = useBoreholes();
  const streets = useStreets();
  const [options, setOptions] = useState<ImportOptions>(first.options);
  const [jobId, setJobId] = useState(first.id);
  const [isAsking, setAsking] = useState(false);
  const [wantsRules, setWantsRules] = useState<boolean | null>(null);
  const { data: job } = useJob(jobId);
  const latest = useImport(job?.made.boreholes).data?.preview;
  // The last preview stays in view while the files are read again.
  const [shown, setShown] = useState<{ preview: Preview; problems: Problem[] } | null>(null);
  if (job && latest && latest !== shown?.preview) setShown({ preview: latest, problems: job.problems });
  const others = useMemo(
    () =>
      (holes ?? []).flatMap(({ name, location }) =>
        location
          ? { name, longitude: location.coordinates[0] ?? 0, latitude: location.coordinates[1] ?? 0 }
          : [],
      ),
    [holes],
  );
  if (!shown) return <Waiting />;

  const { preview, problems } = shown;
  const failure = job && !isActive(job) && job.state !== "succeeded" ? job.message : "";
  const isReading = isAsking || !(latest ?? failure);
  const fault = failure || preview.fault?.message;
  const known = new Set(holes?.map(({ name }) => name));
  const updated = preview.collars.filter(({ name }) => known.has(name)).length;
  const usesRules =
    preview.starting_units.length > 0 && (wantsRules ?? preview.uncoded_count === preview.interval_count);

  async function readWith(more: ImportOptions) {
    const next = { ...options, ...more };
    setOptions(next);
    setAsking(true);
    await retry(first.id, next)
      .then(({ id }) => setJobId(id))
      .finally(() => setAsking(false));
  }
  const choose = (name: keyof ImportOptions, parse: (text: string) => unknown = String) => ({
    name,
    defaultValue: String(options[name] ?? ""),
    onChoose: (text: string) => attempt(readWith({ [name]: text ? parse(text) : undefined })),
  });
  const commit = () => retry(first.id, { ...options, review: false, starting_rules: usesRules }).then(close);

  return (
    <>
      <div className="row wrap">
        <p className="grow" role="status">
          <strong>{counted(preview.hole_count, "borehole")}</strong>
          {updated > 0 && ` (${updated} already in the project)`},{" "}
          {counted(preview.interval_count, "interval")}, {counted(preview.result_count, "test result")} and{" "}
          {counted(preview.sample_count, "sample")}.
        </p>
        {isReading && <LoaderCircle className="spin muted" aria-label="Reading again" />}
        <Button look="primary" disabled={isReading || Boolean(fault)} onClick={() => attempt(commit())}>
          Import
        </Button>
      </div>
      {fault && <Notice severity="error">{withoutFlags(fault)}</Notice>}
      <div className="halves">
        <div className="stack">
          {preview.tables.map((table) => (
            <ColumnMapping
              key={table.name}
              table={table}
              choices={options.columns ?? []}
              onChoose={(choice) => attempt(readWith({ columns: [...(options.columns ?? []), choice] }))}
            />
          ))}
          <Form submit="Use this system" onSubmit={(text) => readWith({ crs: text("crs") })}>
            <CrsField
              key={preview.crs}
              hint="That of the eastings and northings."
              initial={{ code: preview.crs, name: preview.crs_name }}
              required
            />
          </Form>
          <div className="entries">
            <Field
              label="Axes"
              choices={{ "": "Easting first", true: "Northing first" }}
              {...choose("swap_axes", Boolean)}
            />
            {preview.tables.length > 0 && (
              <>
                <Field
                  label="Lengths without a unit"
                  choices={{ "": "As the grid", m: "Metres", ft: "Feet" }}
                  {...choose("length_unit")}
                />
                <Field
                  label="Decimal mark"
                  choices={{ "": "As the file shows", ".": "Point: 1.5", ",": "Comma: 1,5" }}
                  {...choose("decimal")}
                />
                <Field
                  label="03/04/2026 means"
                  choices={{ "": "As the file shows", true: "3 April", false: "4 March" }}
                  {...choose("day_first", (text) => text === "true")}
                />
              </>
            )}
          </div>
        </div>
        <div className="stack">
          {preview.collars.length > 0 && (
            <Suspense fallback={<Waiting />}>
              <PlanMap
                label={`Map of ${preview.collars.length} holes`}
                baseMap={streets}
                dots={preview.collars}
                others={others}
              />
            </Suspense>
          )}
          {preview.starting_units.length > 0 && (
            <label className="row">
              <input
                type="checkbox"
                checked={usesRules}
                onChange={({ target }) => setWantsRules(target.checked)}
              />
              <span className="grow">
                Give the {counted(preview.uncoded_count, "interval")} without a code their principal soil or
                rock: <span className="muted">{preview.starting_units.join(", ")}</span>
              </span>
            </label>
          )}
          <h3>{problems.length ? counted(problems.length, "remark") : "No problem was found"}</h3>
          <div className="scrolling">
            <Problems problems={problems} />
          </div>
        </div>
      </div>
    </>
  );
}
