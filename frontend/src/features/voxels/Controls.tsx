import type { VoxelModel } from "../../api/types";
import { Button } from "../../ui/Button";
import { Cell } from "../../ui/Cell";
import { Field } from "../../ui/Form";
import { fixed, withoutFlags } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { useCorridors } from "../corridors/queries";
import { useProject } from "../project/context";
import { colourBy, keptBox, useLook } from "./look";
import { useVoxelView } from "./queries";

const AXES = [
  ["Easting", "west", "east"],
  ["Northing", "south", "north"],
  ["Level", "base", "top"],
] as const;

export function titleOf({ title, unit }: { title: string; unit: string }): string {
  return unit ? `${title} (${unit})` : title;
}

export function Colouring({ model }: { model: VoxelModel }) {
  const { units } = useProject();
  const { colouring, least, most, hidesMissing } = useLook();
  const { data: view, error } = useVoxelView();
  const choices = {
    unit: "Unit",
    zone: "Suitability zone",
    ...Object.fromEntries(model.properties.map((each) => [`value:${each.name}`, titleOf(each)])),
    probability: "Probability of the unit",
    depth: `Depth (${units.symbol})`,
    ...Object.fromEntries(
      model.properties
        .filter(({ tests }) => tests)
        .map((each) => [`deviation:${each.name}`, `Uncertainty of ${titleOf(each)}`]),
    ),
  };
  const size = colouring === "depth" ? units.size : 1;
  const limit = (name: "least" | "most", label: string, value: number | null) => (
    <Cell
      name={name}
      label={label}
      placeholder={label}
      kind="number"
      size={size}
      value={value}
      onChange={(typed) => useLook.setState({ [name]: typed })}
    />
  );
  return (
    <section className="stack">
      <Field
        name="colouring"
        label="Colour by"
        choices={choices}
        defaultValue={colouring}
        onChoose={colourBy}
      />
      {error && <Notice severity="error">{withoutFlags(error.message)}</Notice>}
      <ul className="pair legend" aria-label="Legend">
        {view?.legend.map(({ title, colour }) => (
          <li key={title} className="row" title={title}>
            <span className="swatch" style={{ background: colour }} />
            <span className="clipped">{title}</span>
          </li>
        ))}
      </ul>
      {colouring !== "unit" && colouring !== "zone" && (
        <>
          <div className="pair">
            {limit("least", "Show from", least)}
            {limit("most", "Show up to", most)}
          </div>
          <label className="row">
            <input
              type="checkbox"
              checked={hidesMissing}
              onChange={({ target }) => useLook.setState({ hidesMissing: target.checked })}
            />
            Hide voxels without a value
          </label>
        </>
      )}
    </section>
  );
}

export function Slices({ model }: { model: VoxelModel }) {
  const { units } = useProject();
  const corridors = useCorridors();
  const { kept, corridor } = useLook();
  const { low, high } = keptBox(kept, model.low, model.high);
  const shown = (metres = 0) => fixed(metres / units.size, 1);
  return (
    <section className="stack tight">
      <header className="row">
        <h3 className="grow">Slice</h3>
        {kept.some(([from, to]) => to - from < 1) && (
          <Button look="quiet" onClick={() => useLook.setState({ kept: useLook.getInitialState().kept })}>
            Show all
          </Button>
        )}
      </header>
      {AXES.map(([name, ...ends], axis) => {
        const cells = Math.round(
          ((model.high[axis] ?? 0) - (model.low[axis] ?? 0)) / (model.largest_cell[axis] ?? 1),
        );
        const [from = 0, to = cells] = kept[axis]?.map((share) => Math.round(share * cells)) ?? [];
        const move = (end: number, step: number) => {
          const moved = end ? [Math.min(from, step - 1), step] : [step, Math.max(to, step + 1)];
          useLook.setState({ kept: kept.with(axis, moved.map((each) => each / cells) as [number, number]) });
        };
        return (
          <div key={name}>
            <div className="row small">
              <span className="grow">{name}</span>
              <span className="muted number">
                {shown(low[axis])} to {shown(high[axis])} {units.symbol}
              </span>
            </div>
            <div className="range">
              {ends.map((side, end) => (
                <input
                  key={side}
                  type="range"
                  aria-label={`Slice from the ${side}`}
                  min={0}
                  max={cells}
                  value={end ? to : from}
                  onChange={({ target }) =>
                    move(end, Math.min(Math.max(target.valueAsNumber, end), cells - 1 + end))
                  }
                />
              ))}
            </div>
          </div>
        );
      })}
      {corridors.length > 0 && (
        <Field
          key={corridor}
          name="corridor"
          label="Keep only"
          choices={{
            "": "All the ground",
            ...Object.fromEntries(corridors.map(({ id, name }) => [id, name])),
          }}
          defaultValue={corridor}
          onChoose={(id) => useLook.setState({ corridor: id })}
        />
      )}
    </section>
  );
}
