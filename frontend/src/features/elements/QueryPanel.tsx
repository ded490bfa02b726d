import { Plus, X } from "lucide-react";
import { createContext, use, useId, useState, type ComponentProps } from "react";
import type { Condition, ElementField } from "../../api/types";
import { Button, IconButton } from "../../ui/Button";
import { fixed } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { useProject } from "../project/context";
import { useView } from "../project/view";
import { useLooking } from "./marks";
import { useFields } from "./queries";

type Operator = Condition["operator"];

const WORDS: Record<Operator, string> = {
  "=": "is",
  "!=": "is not",
  contains: "contains",
  ">": "is over",
  ">=": "is at least",
  "<": "is under",
  "<=": "is at most",
  exists: "has a value",
  missing: "has none",
};
const UNFIT: Record<ElementField["kind"], Operator[]> = {
  text: [],
  number: ["contains"],
  flag: ["contains", ">", ">=", "<", "<="],
};
const FIRST: Condition = { field: "class", operator: "=", value: "" };

const MANY_FIELDS = 40;
const Narrowing = createContext("");

export function QueryPanel() {
  const { conditions, colouring } = useLooking();
  const [words, setWords] = useState("");
  return (
    <Loaded query={useFields()}>
      {(fields) => (
        <div className="query-panel stack">
          {fields.length > MANY_FIELDS && (
            <input
              type="search"
              aria-label="Narrow the properties"
              placeholder={`Narrow the ${fixed(fields.length)} fields below`}
              onChange={({ target }) => setWords(target.value.trim().toLowerCase())}
            />
          )}
          <Narrowing value={words}>
            <Conditions key={JSON.stringify(conditions)} fields={fields} applied={conditions} />
            <label className="field">
              <h3>Colour by</h3>
              <FieldMenu
                fields={fields}
                value={colouring}
                onChange={({ target }) => useLooking.setState({ colouring: target.value })}
              >
                <option value="">Their own colours</option>
              </FieldMenu>
            </label>
          </Narrowing>
        </div>
      )}
    </Loaded>
  );
}

function FieldMenu({ fields, children, ...select }: { fields: ElementField[] } & ComponentProps<"select">) {
  const { units } = useProject();
  const words = use(Narrowing);
  const offered = fields.filter(
    ({ field, label }) => field === select.value || label.toLowerCase().includes(words),
  );
  const groups = Map.groupBy(offered, ({ field }) =>
    field.startsWith("property:") ? "Properties" : "Attributes",
  );
  return (
    <select {...select}>
      {children}
      {[...groups].map(([title, members]) => (
        <optgroup key={title} label={title}>
          {members.map(({ field, label, unit }) => (
            <option key={field} value={field}>
              {unit ? `${label} (${units.of(unit).symbol})` : label}
            </option>
          ))}
        </optgroup>
      ))}
    </select>
  );
}

function Conditions({ fields, applied }: { fields: ElementField[]; applied: Condition[] | null }) {
  const { units } = useProject();
  const fieldOf = ({ field }: Condition) => fields.find((each) => each.field === field);

  /** Between the project's unit, in which it is typed, and metres. */
  function scaled(condition: Condition, power: 1 | -1): Condition {
    const { size } = units.of(fieldOf(condition)?.unit ?? "");
    const value = Number(condition.value) * size ** power;
    return size === 1 || !value ? condition : { ...condition, value: String(Number(value.toPrecision(10))) };
  }

  const [draft, setDraft] = useState(() => applied?.map((each) => scaled(each, -1)) ?? [FIRST]);
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        useLooking.setState({ conditions: draft.map((each) => scaled(each, 1)) });
        useView.setState({ hasTable: false, selection: null });
      }}
    >
      <h3>Find the elements where</h3>
      {draft.map((condition, index) => (
        <ConditionFields
          key={index}
          {...{ fields, condition }}
          number={index + 1}
          onChange={(changes) => setDraft(draft.with(index, { ...condition, ...changes }))}
          onRemove={() => setDraft(draft.toSpliced(index, 1))}
        />
      ))}
      {!draft.length && <p className="muted">With no condition, every element is listed.</p>}
      <div className="row">
        <Button icon={Plus} onClick={() => setDraft([...draft, FIRST])}>
          And
        </Button>
        <span className="grow" />
        <Button type="submit" look="primary">
          Find
        </Button>
      </div>
    </form>
  );
}

interface ConditionProps {
  fields: ElementField[];
  condition: Condition;
  number: number;
  onChange(changes: Partial<Condition>): void;
  onRemove(): void;
}

function ConditionFields({ fields, condition, number, onChange, onRemove }: ConditionProps) {
  const id = useId();
  const { kind = "text", values = [] } = fields.find(({ field }) => field === condition.field) ?? {};
  const operators = (Object.keys(WORDS) as Operator[]).filter((each) => !UNFIT[kind].includes(each));
  const isNumber = kind === "number" || /^[<>]/.test(condition.operator);
  return (
    <div className="query-condition">
      <FieldMenu
        fields={fields}
        aria-label={`Field ${number}`}
        value={condition.field}
        onChange={({ target }) => onChange({ ...FIRST, field: target.value })}
      />
      <IconButton icon={X} label={`Remove condition ${number}`} onClick={onRemove} />
      <select
        aria-label={`Comparison ${number}`}
        value={condition.operator}
        onChange={({ target }) => onChange({ operator: target.value as Operator })}
      >
        {operators.map((each) => (
          <option key={each} value={each}>
            {WORDS[each]}
          </option>
        ))}
      </select>
      {condition.operator !== "exists" && condition.operator !== "missing" && (
        <input
          aria-label={`Value ${number}`}
          type={isNumber ? "number" : "text"}
          step="any"
          list={id}
          required
          value={condition.value}
          onChange={({ target }) => onChange({ value: target.value })}
        />
      )}
      <datalist id={id}>
        {(kind === "flag" ? ["Yes", "No"] : values).map((each) => (
          <option key={each} value={each} />
        ))}
      </datalist>
    </div>
  );
}
