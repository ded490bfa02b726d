import { useState } from "react";
import { useFault } from "./Form";

/** How one value of a row is typed. */
export interface Entry {
  label: string;
  /** "list" is texts divided by commas. Without a kind, it is text. */
  kind?: "number" | "date" | "tick" | "list" | "colour";
  choices?: Record<string, string>;
  /** A number is shown divided by this. */
  size?: number;
  required?: boolean;
  placeholder?: string;
  /** The id of a datalist. */
  list?: string;
}

interface Props extends Entry {
  /** As the API names it in a refusal. */
  name: string;
  value: unknown;
  onChange(value: unknown): void;
}

function shown(value: unknown, size: number): string {
  if (Array.isArray(value)) return value.join(", ");
  return typeof value === "number" ? String(Number((value / size).toPrecision(13))) : String(value ?? "");
}

function parsed(text: string, kind: Entry["kind"], size: number): unknown {
  if (kind === "number") return text === "" ? null : Number((Number(text) * size).toPrecision(14));
  return kind === "list" ? text.split(",").flatMap((part) => part.trim() || []) : text;
}

export function Cell({ name, label, kind, choices, size = 1, value, onChange, ...input }: Props) {
  // While it is typed in, the text may be "1." or "clay," and must stay so.
  const [typed, setTyped] = useState<string | null>(null);
  const fault = useFault(name);
  const shared = { "aria-label": label, "aria-invalid": Boolean(fault), title: fault };
  if (kind === "tick") {
    return (
      <input
        type="checkbox"
        checked={Boolean(value)}
        onChange={(e) => onChange(e.target.checked)}
        {...shared}
      />
    );
  }
  if (choices) {
    return (
      <select value={String(value ?? "")} onChange={(event) => onChange(event.target.value)} {...shared}>
        {Object.entries(choices).map(([code, text]) => (
          <option key={code} value={code}>
            {text}
          </option>
        ))}
      </select>
    );
  }
  return (
    <input
      type={kind === "colour" ? "color" : kind === "list" ? "text" : kind}
      step="any"
      autoComplete="off"
      value={typed ?? shown(value, size)}
      onChange={({ target }) => [setTyped(target.value), onChange(parsed(target.value, kind, size))]}
      onBlur={() => setTyped(null)}
      {...shared}
      {...input}
    />
  );
}
