import { Plus, X } from "lucide-react";
import { useEffect, useEffectEvent } from "react";
import { Button, IconButton } from "../../ui/Button";
import { Field, Form } from "../../ui/Form";
import { counted } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { Problems } from "../../ui/Problems";
import { Tabs } from "../../ui/Tabs";
import { useProject } from "../project/context";
import { goUnder, SEE_THROUGH, useView } from "../project/view";
import { nameOf, type Table } from "./definitions";
import { KindAt, NumberAt, StagesField, useDrafted } from "./fields";
import { Overrides } from "./Overrides";
import { setInDraft, useKinds, usePreview, useWorks } from "./queries";

const FAMILIES = ["waler", "bracket", "strut", "corner_brace", "anchor"];
const LEVELS_APART_M = 3;

interface Props {
  initial: Table;
  /** The excavation that it changes. */
  id?: string;
  onSave(definition: Table): Promise<unknown>;
  onCancel(): void;
}

/** The form, whose every change is shown in the scene. */
export function Editor({ initial, id, onSave, onCancel }: Props) {
  const [kinds, isOpen, preview] = [useKinds(), useWorks((works) => works.draft !== null), usePreview()];
  const open = useEffectEvent(() => useWorks.setState({ draft: initial, edited: id ?? null }));
  useEffect(() => {
    const { groundOpacity } = useView.getState();
    open();
    goUnder({ groundOpacity: Math.min(groundOpacity, SEE_THROUGH) });
    return () => {
      useWorks.setState({ draft: null, edited: null });
      useView.setState({ groundOpacity });
    };
  }, []);
  if (!isOpen) return null;
  return (
    <Loaded query={kinds}>
      {() => (
        <Form
          submit={id ? "Save" : "Add the excavation"}
          onSubmit={() => onSave(useWorks.getState().draft ?? {})}
        >
          <div className="row">
            <span className="grow muted" role="status">
              {preview.data && counted(preview.data.members.length, "member")}
            </span>
            <Button onClick={onCancel}>Cancel</Button>
          </div>
          {preview.error && (
            <Notice severity="error">{preview.error.message.replace("definition.", "")}</Notice>
          )}
          {preview.data && <Problems problems={preview.data.problems} />}
          <Tabs
            pages={[
              ["Pit", <Shape key="pit" />],
              ["Wall", ["wall", "crown_beam"].map((family) => <KindAt key={family} path={[family]} />)],
              ["Levels", <Levels key="levels" />],
              ["Members", <Overrides key="members" />],
            ]}
          />
        </Form>
      )}
    </Loaded>
  );
}

function Shape() {
  const { units } = useProject();
  const corners = useDrafted<number[][]>(["outline"]) ?? [];
  return (
    <>
      <Field
        name={nameOf(["name"])}
        label="Name"
        required
        maxLength={200}
        defaultValue={useDrafted<string>(["name"])}
        onChange={({ target }) => setInDraft(["name"], target.value)}
      />
      <div className="pair">
        <NumberAt path={["depth"]} label="Depth" />
        <NumberAt path={["position", "level"]} label="Level of the top" otherwise="The ground's" />
      </div>
      <StagesField />
      <details>
        <summary>Corners and position</summary>
        <div className="pair">
          {corners.flatMap((_, corner) =>
            ["x", "y"].map((axis, n) => (
              <Corner
                key={`${corner} ${axis}`}
                corner={corner}
                axis={n}
                label={`Corner ${corner + 1}, ${axis} (m)`}
              />
            )),
          )}
          <NumberAt path={["position", "x"]} label="Easting" unit={units.symbol} />
          <NumberAt path={["position", "y"]} label="Northing" unit={units.symbol} />
          <NumberAt path={["position", "turn"]} label="Turn" unit="°" />
        </div>
      </details>
    </>
  );
}

function Corner({ corner, axis, label }: { corner: number; axis: number; label: string }) {
  const path = ["outline", corner, axis];
  return (
    <Field
      type="number"
      step="any"
      required
      name={nameOf(path)}
      label={label}
      defaultValue={useDrafted<number>(path)}
      onChange={({ target }) => target.value && setInDraft(path, target.valueAsNumber)}
    />
  );
}

function Levels() {
  const levels = useDrafted<Table[]>(["levels"]) ?? [];
  const last = levels.at(-1) ?? { depth: -1, strut: { kind: "steel_tube" } };
  const add = () =>
    setInDraft(["levels"], [...levels, { ...last, depth: Number(last.depth ?? 0) + LEVELS_APART_M }]);
  return (
    <>
      {levels.map((_, n) => (
        <details
          key={`${n} of ${levels.length}`}
          open={n === levels.length - 1}
          aria-label={`Level ${n + 1}`}
        >
          <summary>Level {n + 1}</summary>
          <div className="stack">
            <div className="row">
              <div className="grow">
                <NumberAt path={["levels", n, "depth"]} label="Depth of its axis" />
              </div>
              <IconButton
                icon={X}
                label={`Remove level ${n + 1}`}
                onClick={() => setInDraft(["levels", n], undefined)}
              />
            </div>
            {FAMILIES.map((family) => (
              <KindAt key={family} path={["levels", n, family]} />
            ))}
          </div>
        </details>
      ))}
      <div className="row">
        <Button icon={Plus} onClick={add}>
          Add a level
        </Button>
      </div>
    </>
  );
}
