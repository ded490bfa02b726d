import type { MemberKind } from "../../api/types";
import { Field } from "../../ui/Form";
import { titled } from "../../ui/format";
import { nameOf, numbersIn, valueAt, type Path, type Table } from "./definitions";
import { setInDraft, useKinds, useWorks } from "./queries";

type Parameter = MemberKind["parameters"][number];

export function useDrafted<T>(path: Path): T | undefined {
  return useWorks(({ draft }) => valueAt(draft ?? {}, path)) as T | undefined;
}

interface NumberProps extends Partial<Pick<Parameter, "unit" | "least" | "most">> {
  path: Path;
  label: string;
  /** What holds while it is empty. */
  otherwise?: unknown;
}

export function NumberAt({ path, label, unit = "m", least, most, otherwise }: NumberProps) {
  return (
    <Field
      type="number"
      step="any"
      name={nameOf(path)}
      label={unit ? `${label} (${unit})` : label}
      min={least ?? undefined}
      max={most ?? undefined}
      placeholder={String(otherwise ?? "")}
      defaultValue={useDrafted<number>(path)}
      onChange={({ target }) => setInDraft(path, target.value ? target.valueAsNumber : undefined)}
    />
  );
}

export function StagesField() {
  return (
    <Field
      name={nameOf(["stages"])}
      label="Dig in stages to (m)"
      hint="Such as 1.5, 6, 10. If empty, to 1 m below each level."
      defaultValue={useDrafted<number[]>(["stages"])?.join(", ")}
      onChange={({ target }) =>
        setInDraft(["stages"], target.value.trim() ? numbersIn(target.value) : undefined)
      }
    />
  );
}

interface ParametersProps {
  path: Path;
  parameters: Parameter[];
  /** The values that hold where it has none of its own. */
  inherited?: Table;
}

export function Parameters({ path, parameters, inherited }: ParametersProps) {
  const own = useDrafted<Table>(path);
  return (
    <div className="pair">
      {parameters.map(({ name, choices, default: usual, unit, least, most }) => {
        const [label, otherwise] = [titled(name), inherited?.[name] ?? usual];
        return choices.length ? (
          <Field
            key={name}
            name={nameOf([...path, name])}
            label={label}
            choices={choices}
            defaultValue={String(own?.[name] ?? otherwise)}
            onChoose={(value) => setInDraft([...path, name], value)}
          />
        ) : (
          <NumberAt key={name} path={[...path, name]} {...{ label, unit, least, most, otherwise }} />
        );
      })}
    </div>
  );
}

/** The choice of a kind, and its parameters. The path ends in the family. */
export function KindAt({ path }: { path: Path }) {
  const [family, own] = [String(path.at(-1)), useDrafted<Table>(path)];
  const kinds = useKinds().data?.filter((each) => each.family === family) ?? [];
  const chosen = kinds.find(({ kind }) => kind === own?.kind);

  function choose(kind: string) {
    // Another kind has other dimensions, but a wall keeps its length.
    setInDraft(path, kind ? { kind, ...(family === "wall" && { toe_depth: own?.toe_depth }) } : undefined);
  }

  return (
    <div className="stack tight" role="group" aria-label={titled(family)}>
      <Field
        name={nameOf(path)}
        label={titled(family)}
        choices={{
          ...(family !== "wall" && { "": "None" }),
          ...Object.fromEntries(kinds.map(({ kind, title }) => [kind, title])),
        }}
        defaultValue={chosen?.kind ?? ""}
        onChoose={choose}
      />
      {chosen && <Parameters key={chosen.kind} path={path} parameters={chosen.parameters} />}
    </div>
  );
}
