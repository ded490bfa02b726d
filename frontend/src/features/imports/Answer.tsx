import type { ImportOptions, Job } from "../../api/types";
import { Field, Form } from "../../ui/Form";
import { OWN_ZONE, withoutFlags } from "../../ui/format";
import { CrsField } from "../projects/CrsField";
import { useRetry } from "./jobs";

type Question = "crs" | "day_first" | "decimal" | "timezone" | "rate_hz" | "start";

/** What to ask when a job has failed with one of these codes. */
export const QUESTIONS: Record<string, Question[]> = {
  missing_crs: ["crs"],
  outside_crs: ["crs"],
  ambiguous_dates: ["day_first"],
  ambiguous_numbers: ["decimal"],
  ambiguous_timezone: ["timezone"],
  missing_clock: ["rate_hz", "start"],
  missing_start: ["start"],
};

const FIELDS = {
  crs: <CrsField key="crs" hint="That of the eastings and northings in the file." required />,
  day_first: (
    <Field
      key="day"
      name="day_first"
      label="03/04/2026 means"
      choices={{ true: "3 April", false: "4 March" }}
    />
  ),
  decimal: (
    <Field
      key="mark"
      name="decimal"
      label="Decimal mark"
      choices={{ ".": "Point: 1.5", ",": "Comma: 1,5" }}
    />
  ),
  timezone: (
    <Field key="zone" name="timezone" label="The logger's zone or offset" placeholder="+01:00" required />
  ),
  rate_hz: (
    <Field key="rate" name="rate_hz" label="Readings a second (Hz)" type="number" step="any" required />
  ),
  start: (
    <Field key="start" name="start" label={`Start (${OWN_ZONE})`} type="datetime-local" step={1} required />
  ),
};

function parsed(question: Question, text: string): ImportOptions[Question] {
  if (question === "start") return new Date(text).toISOString();
  if (question === "rate_hz") return Number(text);
  return question === "day_first" ? text === "true" : text;
}

export function Answer({ job, onDone }: { job: Job; onDone: () => void }) {
  const retry = useRetry();
  const questions = QUESTIONS[job.error_code] ?? [];
  async function submit(text: (name: string) => string) {
    const answers = Object.fromEntries(
      questions.map((question) => [question, parsed(question, text(question))]),
    );
    await retry(job.id, { ...job.options, ...answers });
    onDone();
  }
  return (
    <Form submit="Import" onSubmit={submit}>
      <p>{withoutFlags(job.message)}</p>
      {questions.map((question) => FIELDS[question])}
    </Form>
  );
}
