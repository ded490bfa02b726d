import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Merge, WandSparkles } from "lucide-react";
import { useState } from "react";
import { answer, api } from "../../api/client";
import type { Rule } from "../../api/types";
import { Button } from "../../ui/Button";
import { Form } from "../../ui/Form";
import { fixed } from "../../ui/format";
import { RowsEditor, type Column } from "../../ui/RowsEditor";
import { attempt } from "../../ui/Toasts";
import { useProject } from "../project/context";
import { useColours } from "./queries";

const RULES = "/api/v1/projects/{project_id}/coding-rules/";
const NO_CODE = "(none)";
const TYPING_MS = 250;
const BLANK: Rule = {
  unit: "",
  logged: [],
  principal: [],
  words: [],
  legend: [],
  from_depth: null,
  to_depth: null,
};

function withLogged(rules: Rule[], from: string, to: string): Rule[] {
  return rules.map((rule) => ({ ...rule, logged: rule.logged?.map((code) => (code === from ? to : code)) }));
}

/** Shows what the rules would code while they are typed. Nothing changes until they are saved. */
export function RulesEditor({ saved, onDone }: { saved: Rule[]; onDone: () => void }) {
  const { project, path, units, change } = useProject();
  const colours = useColours();
  const [rules, setRules] = useState(() => withLogged(saved, "", NO_CODE));
  const [ticked, setTicked] = useState<string[]>([]);
  const sent = { params: { path }, body: { rules: withLogged(rules, NO_CODE, "") } };
  const { data: outcome } = useQuery({
    queryKey: [project.id, "coding_rules", "preview", rules],
    placeholderData: keepPreviousData,
    async queryFn({ signal }) {
      await new Promise((resolve) => setTimeout(resolve, TYPING_MS));
      signal.throwIfAborted();
      return answer(api.POST(`${RULES}preview/`, sent));
    },
  });
  const length = (metres = 0) => `${fixed(metres / units.size, 1)} ${units.symbol}`;

  async function addStartingRules() {
    const starting = await answer(api.GET(`${RULES}starting/`, { params: { path } }));
    if (!starting.rules.length) throw new Error("No interval without a code names a soil or a rock.");
    const known = rules.map((rule) => JSON.stringify(rule));
    setRules([
      ...rules,
      ...withLogged(starting.rules, "", NO_CODE).filter((rule) => !known.includes(JSON.stringify(rule))),
    ]);
  }

  function merge() {
    const longest = outcome?.logged.find(({ name }) => ticked.includes(name))?.name ?? "";
    setRules([{ ...BLANK, unit: longest, logged: ticked }, ...rules]);
    setTicked([]);
  }

  const columns: Column<Rule>[] = [
    { key: "logged", label: "If logged as", kind: "list", placeholder: "Any" },
    { key: "principal", label: "mainly", kind: "list", placeholder: "Any" },
    { key: "words", label: "with the words", kind: "list", placeholder: "Any" },
    { key: "legend", label: "legend", kind: "list", placeholder: "Any" },
    { key: "from_depth", label: `below (${units.symbol})`, kind: "number", size: units.size },
    { key: "to_depth", label: `above (${units.symbol})`, kind: "number", size: units.size },
    { key: "unit", label: "then the unit is", placeholder: "Left out" },
    {
      key: "unit",
      label: "Codes",
      show: (_, index) => <div className="number">{length(outcome?.rules[index]?.length_m)}</div>,
    },
  ];
  return (
    <Form
      submit="Save and rebuild"
      onSubmit={() => change("coding_rules", api.POST(RULES, sent)).then(onDone)}
    >
      <div className="row wrap">
        <p className="grow muted">
          The first rule that an interval meets gives it its unit. Divide choices by commas. The logs
          themselves are never altered.
        </p>
        <Button icon={WandSparkles} onClick={() => attempt(addStartingRules())}>
          Add starting rules
        </Button>
      </div>
      <RowsEditor
        name="rules"
        noun="rule"
        isOrdered
        columns={columns}
        rows={rules}
        blank={() => BLANK}
        onChange={setRules}
      />
      <div className="halves outcome">
        <section className="stack tight" aria-label="As logged">
          <div className="row">
            <h3 className="grow">As logged</h3>
            <Button icon={Merge} disabled={ticked.length < 2} onClick={merge}>
              Merge the ticked
            </Button>
          </div>
          <ul className="choices">
            {outcome?.logged.map(({ name, length_m }) => (
              <li key={name}>
                <label className="row">
                  <input
                    type="checkbox"
                    disabled={!name}
                    checked={ticked.includes(name)}
                    onChange={({ target }) =>
                      setTicked(target.checked ? [...ticked, name] : ticked.filter((each) => each !== name))
                    }
                  />
                  <span className="grow clipped">{name || NO_CODE}</span>
                  <span className="muted number">{length(length_m)}</span>
                </label>
              </li>
            ))}
          </ul>
        </section>
        <section className="stack tight" aria-label="In the model">
          <h3>In the model</h3>
          <ul className="choices">
            {outcome?.units.map(({ name, length_m }) => (
              <li key={name} className="row">
                <span className="swatch" style={{ background: colours.get(name) }} />
                <span className="grow clipped">{name || "Without a unit"}</span>
                <span className="muted number">{length(length_m)}</span>
              </li>
            ))}
          </ul>
        </section>
        <section className="stack tight" aria-label="Still without a unit">
          <h3>Still without a unit</h3>
          {outcome?.uncoded.length === 0 && <p className="muted">Every interval has one.</p>}
          <ul className="choices">
            {outcome?.uncoded.map(({ name, length_m }) => (
              <li key={name} className="row" title={name}>
                <span className="grow clipped">{name || "No description"}</span>
                <span className="muted number">{length(length_m)}</span>
              </li>
            ))}
          </ul>
        </section>
      </div>
    </Form>
  );
}
