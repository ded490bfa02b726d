import { X } from "lucide-react";
import { IconButton } from "../../ui/Button";
import { Field } from "../../ui/Form";
import type { Path, Table } from "./definitions";
import { NumberAt, Parameters, useDrafted } from "./fields";
import { setInDraft, useKinds, usePreview } from "./queries";

/** Where the row that a member belongs to is described. */
function rowOf(member: string): Path {
  const [, level, label] = /^L(\d+) (\w+)/.exec(member) ?? [];
  if (!label) return [member.startsWith("Crown") ? "crown_beam" : "wall"];
  return ["levels", Number(level) - 1, label === "brace" ? "corner_brace" : label];
}

export function Overrides() {
  const changed = Object.keys(useDrafted<Table>(["overrides"]) ?? {});
  const others = usePreview().data?.members.filter((name) => !changed.includes(name)) ?? [];
  return (
    <>
      {changed.map((member) => (
        <Override key={member} member={member} />
      ))}
      <Field
        key={changed.length}
        name="member"
        label="Change one member"
        choices={{ "": "Choose…", ...Object.fromEntries(others.map((name) => [name, name])) }}
        onChoose={(name) => setInDraft(["overrides", name], {})}
      />
    </>
  );
}

function Override({ member }: { member: string }) {
  const [path, rowPath] = [["overrides", member], rowOf(member)];
  const [own, row] = [useDrafted<Table>(path), useDrafted<Table>(rowPath)];
  const kind = useKinds().data?.find(
    (each) => each.family === rowPath.at(-1) && each.kind === (own?.kind ?? row?.kind),
  );
  return (
    <section className="stack tight" aria-label={member}>
      <header className="row">
        <h3 className="grow">{member}</h3>
        <IconButton
          icon={X}
          label={`Undo the changes to ${member}`}
          onClick={() => setInDraft(path, undefined)}
        />
      </header>
      <label className="row">
        <input
          type="checkbox"
          checked={own?.omit === true}
          onChange={({ target }) => setInDraft([...path, "omit"], target.checked || undefined)}
        />
        Leave it out
      </label>
      {!own?.omit && kind && (
        <>
          <NumberAt path={[...path, "shift"]} label="Shift along the wall" otherwise={0} />
          <Parameters
            path={path}
            parameters={kind.parameters.filter((each) => !each.is_layout)}
            inherited={row}
          />
        </>
      )}
    </section>
  );
}
