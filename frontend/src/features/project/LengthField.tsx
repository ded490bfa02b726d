import type { ComponentProps } from "react";
import { Field } from "../../ui/Form";
import { useProject } from "./context";

interface Props extends ComponentProps<typeof Field> {
  metres?: number | null;
}

/** A length or a level in the project's unit. `units.read` gives its text in metres. */
export function LengthField({ label, metres, ...field }: Props) {
  const { units } = useProject();
  const shown = typeof metres === "number" ? Number((metres / units.size).toFixed(3)) : "";
  return (
    <Field type="number" step="any" label={`${label} (${units.symbol})`} defaultValue={shown} {...field} />
  );
}
