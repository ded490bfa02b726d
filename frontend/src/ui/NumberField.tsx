import { useEffect, useEffectEvent, useRef } from "react";
import { Field } from "./Form";

interface Props {
  name: string;
  label: string;
  hint?: string;
  min?: number;
  max?: number;
  value: number | null;
  digits: number;
  /** Keeps its form from being sent. */
  fault?: string;
  /** Called once a number is complete, and not for each key. */
  onCommit(value: number): void;
}

/** A number that can be typed, and that something else can change too. */
export function NumberField({ value, digits, fault = "", onCommit, ...field }: Props) {
  const input = useRef<HTMLInputElement>(null);
  const text = value === null ? "" : String(Number(value.toFixed(digits)));
  const commit = useEffectEvent((box: HTMLInputElement) => {
    box.setCustomValidity("");
    if (box.validity.valid) onCommit(box.valueAsNumber);
  });

  useEffect(() => void Object.assign(input.current ?? {}, { value: text }), [text]);
  useEffect(() => input.current?.setCustomValidity(fault), [fault]);
  useEffect(() => {
    // React's onChange is the browser's "input".
    const box = input.current as HTMLInputElement;
    const listener = () => commit(box);
    box.addEventListener("change", listener);
    return () => box.removeEventListener("change", listener);
  }, []);

  return <Field ref={input} type="number" step="any" required {...field} />;
}
