import { useId, useState, type ComponentProps } from "react";
import { Button } from "../ui/Button";

/** What is being typed, or else the stored value, so that one from elsewhere shows. */
function useDraft(stored: string, onText: (text: string) => void) {
  const [draft, setDraft] = useState<string | null>(null);
  return {
    value: draft ?? stored,
    onBlur: () => setDraft(null),
    onChange({ target }: { target: { value: string } }) {
      setDraft(target.value);
      onText(target.value);
    },
  };
}

interface TextProps {
  label: string;
  value?: string | null;
  isLong?: boolean;
  autoFocus?: boolean;
  onChange(text: string): void;
}

export function TextInput({ label, value, isLong, autoFocus, onChange }: TextProps) {
  const [id, draft] = [useId(), useDraft(value ?? "", onChange)];
  const Box = isLong ? "textarea" : "input";
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <Box id={id} autoComplete="off" autoFocus={autoFocus} maxLength={isLong ? 20_000 : 200} {...draft} />
    </div>
  );
}

interface NumberProps extends Pick<ComponentProps<"input">, "autoFocus"> {
  label: string;
  value?: number | null;
  /** How much of the stored unit a typed one is. */
  size?: number;
  isWhole?: boolean;
  /** Some keypads have no minus. */
  isSigned?: boolean;
  onChange(value: number | null): void;
}

const [WHOLE, DECIMAL] = [/^\d{1,4}$/, /^-?(\d{1,8}([.,]\d*)?|[.,]\d+)$/];

/** To the next number, or else away, which puts the keypad down. */
function moveOn(box: HTMLInputElement): void {
  const boxes = [...document.querySelectorAll<HTMLInputElement>("input[inputmode]")];
  box.blur();
  boxes[boxes.indexOf(box) + 1]?.focus();
}

export function NumberInput({ label, value, size = 1, isWhole, isSigned, autoFocus, onChange }: NumberProps) {
  const id = useId();
  const isNumber = (text: string) => (isWhole ? WHOLE : DECIMAL).test(text.trim());
  const draft = useDraft(value == null ? "" : String(Number((value / size).toFixed(3))), (text) =>
    onChange(isNumber(text) ? Number((Number(text.replace(",", ".")) * size).toFixed(6)) : null),
  );
  const isWrong = !isNumber(draft.value) && !/^-?[.,]?$/.test(draft.value.trim());
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="row">
        <input
          id={id}
          className="grow number"
          inputMode={isWhole ? "numeric" : "decimal"}
          autoComplete="off"
          autoFocus={autoFocus}
          aria-invalid={isWrong}
          enterKeyHint="next"
          onKeyDown={({ key, currentTarget }) => key === "Enter" && moveOn(currentTarget)}
          onFocus={({ target }) => target.select()}
          {...draft}
        />
        {isSigned && (
          <Button aria-label="Change the sign" disabled={!value} onClick={() => onChange(-(value ?? 0))}>
            ±
          </Button>
        )}
      </div>
      {isWrong && <span className="field-error">This is not a number, and is not kept.</span>}
    </div>
  );
}

interface PicksProps {
  label: string;
  choices: { value: string; name?: string; colour?: string }[];
  picked: (string | null | undefined)[];
  onPick(value: string): void;
}

export function Picks({ label, choices, picked, onPick }: PicksProps) {
  if (!choices.length) return null;
  return (
    <div className="picks row wrap" role="group" aria-label={label}>
      <strong>{label}</strong>
      {choices.map(({ value, name, colour }) => (
        <Button key={value} aria-pressed={picked.includes(value)} onClick={() => onPick(value)}>
          {colour && <span className="swatch" style={{ background: colour }} />}
          {name || value}
        </Button>
      ))}
    </div>
  );
}

export function plain(words: string[]): PicksProps["choices"] {
  return words.map((value) => ({ value }));
}
