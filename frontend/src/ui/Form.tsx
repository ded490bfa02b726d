import { createContext, use, useId, useState, type ComponentProps, type ReactNode } from "react";
import { ApiError } from "../api/client";
import { Button } from "./Button";
import { titled, withoutFlags } from "./format";
import { Notice } from "./Notice";

const Invalid = createContext<Record<string, string>>({});

interface Props {
  submit: string;
  danger?: boolean;
  /** Given a function that returns the text of a field by its name. */
  onSubmit: (text: (name: string) => string) => Promise<unknown>;
  children?: ReactNode;
}

/** Shows a refusal under the fields that it names, or else above the button. */
export function Form({ submit, danger, onSubmit, children }: Props) {
  const [isBusy, setBusy] = useState(false);
  const [invalid, setInvalid] = useState<Record<string, string>>({});
  const [message, setMessage] = useState("");

  async function send(form: HTMLFormElement) {
    const data = new FormData(form);
    setBusy(true);
    setInvalid({});
    setMessage("");
    try {
      await onSubmit((name) => String(data.get(name) ?? ""));
    } catch (error) {
      const faults = error instanceof ApiError ? error.invalid : {};
      const names = Object.keys(faults);
      setInvalid(faults);
      if (!names.length || !names.every((name) => data.has(name))) setMessage((error as Error).message);
    }
    setBusy(false);
  }

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        void send(event.currentTarget);
      }}
    >
      <Invalid value={invalid}>{children}</Invalid>
      {message && <Notice severity="error">{withoutFlags(message)}</Notice>}
      <div className="actions">
        <Button type="submit" look={danger ? "danger" : "primary"} disabled={isBusy}>
          {submit}
        </Button>
      </div>
    </form>
  );
}

/** What the server has said against one value of the form. */
export function useFault(name: string): string | undefined {
  return use(Invalid)[name];
}

interface FieldProps extends ComponentProps<"input"> {
  name: string;
  label: string;
  hint?: string;
  /** Makes it a menu: of codes, or of labels by their value. */
  choices?: readonly string[] | Record<string, string>;
  onChoose?: (value: string) => void;
}

export function Field({ label, hint, choices, onChoose, children, ...input }: FieldProps) {
  const id = useId();
  const fault = useFault(input.name);
  const shared = { id, "aria-invalid": Boolean(fault), "aria-describedby": `${id}-note` };
  const options = Array.isArray(choices)
    ? choices.map((code: string) => [code, titled(code)])
    : choices && Object.entries(choices);
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {options ? (
        <select
          name={input.name}
          defaultValue={input.defaultValue}
          onChange={(event) => onChoose?.(event.target.value)}
          {...shared}
        >
          {options.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      ) : (
        <input autoComplete="off" {...input} {...shared} />
      )}
      {children}
      {(fault ?? hint) && (
        <span id={`${id}-note`} className={`small ${fault ? "field-error" : "muted"}`}>
          {fault ?? hint}
        </span>
      )}
    </div>
  );
}

export function Tick({ name, label, isTicked }: { name: string; label: string; isTicked?: boolean }) {
  return (
    <label className="row">
      <input type="checkbox" name={name} defaultChecked={isTicked} />
      {label}
    </label>
  );
}
