import { Button } from "./Button";

interface Props<Value extends string> {
  label: string;
  choices: Record<Value, string>;
  value: Value;
  disabled?: boolean;
  onChange(value: NoInfer<Value>): void;
}

/** A few choices side by side, of which one holds. */
export function Segments<Value extends string>({ label, choices, value, disabled, onChange }: Props<Value>) {
  return (
    <div className="segments" role="group" aria-label={label}>
      {(Object.keys(choices) as Value[]).map((each) => (
        <Button
          key={each}
          look="quiet"
          aria-pressed={each === value}
          disabled={disabled}
          onClick={() => onChange(each)}
        >
          {choices[each]}
        </Button>
      ))}
    </div>
  );
}
