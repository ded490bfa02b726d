import { ArrowUp, X } from "lucide-react";
import type { VoxelModel, Zone } from "../../api/types";
import { IconButton } from "../../ui/Button";
import { Cell } from "../../ui/Cell";
import { useProject } from "../project/context";
import { titleOf } from "./Controls";

interface Props {
  model: VoxelModel;
  zone: Zone;
  number: number;
  /** Given null, it is removed. */
  onChange(zone: Zone | null): void;
  onRaise(): void;
}

export function ZoneCard({ model, zone, number, onChange, onRaise }: Props) {
  const { units } = useProject();
  const codes = new Set([...model.units.map(({ unit }) => unit), ...model.inclusions, ...zone.units]);
  const titles = Object.fromEntries(model.properties.map((each) => [each.name, titleOf(each)]));
  const set = (values: Partial<Zone>) => onChange({ ...zone, ...values });
  const own = (key: keyof Zone, label: string) => ({
    name: `zones.${number - 1}.${key}`,
    label: `${label} of rule ${number}`,
    value: zone[key],
    onChange: (value: unknown) => set({ [key]: value }),
  });
  const toggle = (code: string) =>
    set({
      units: zone.units.includes(code) ? zone.units.filter((each) => each !== code) : [...zone.units, code],
    });
  return (
    <section className="inset stack" aria-label={`Rule ${number}`}>
      <header className="row">
        <Cell {...own("colour", "Colour")} kind="colour" />
        <Cell {...own("name", "Zone")} required />
        <IconButton
          icon={ArrowUp}
          label={`Move rule ${number} up`}
          disabled={number === 1}
          onClick={onRaise}
        />
        <IconButton icon={X} label={`Remove rule ${number}`} onClick={() => onChange(null)} />
      </header>
      <div className="chips">
        <button type="button" aria-pressed={!zone.units.length} onClick={() => set({ units: [] })}>
          Any unit
        </button>
        {[...codes].map((code) => (
          <button
            key={code}
            type="button"
            aria-pressed={zone.units.includes(code)}
            onClick={() => toggle(code)}
          >
            {code}
          </button>
        ))}
      </div>
      <div className="limits">
        <span>Depth ({units.symbol})</span>
        <Cell {...own("from_depth", "Least depth")} kind="number" size={units.size} placeholder="From" />
        <Cell {...own("to_depth", "Greatest depth")} kind="number" size={units.size} placeholder="To" />
      </div>
      {zone.conditions.map((condition, index) => {
        const title = titles[condition.property] ?? condition.property;
        return (
          <div key={index} className="limits">
            <span className="clipped" title={title}>
              {title}
            </span>
            {(["least", "below"] as const).map((key) => (
              <Cell
                key={key}
                name={`zones.${number - 1}.conditions.${index}.${key}`}
                label={`${title} ${key === "least" ? "at least" : "under"}, in rule ${number}`}
                placeholder={key === "least" ? "From" : "Under"}
                kind="number"
                value={condition[key]}
                onChange={(value) =>
                  set({ conditions: zone.conditions.with(index, { ...condition, [key]: value }) })
                }
              />
            ))}
            <IconButton
              icon={X}
              label={`Remove ${title} from rule ${number}`}
              onClick={() => set({ conditions: zone.conditions.toSpliced(index, 1) })}
            />
          </div>
        );
      })}
      {model.properties.length > 0 && (
        <Cell
          name="property"
          label={`Add a property to rule ${number}`}
          choices={{ "": "Add a limit on a property…", ...titles }}
          value=""
          onChange={(property) =>
            set({
              conditions: [...zone.conditions, { property: String(property), least: null, below: null }],
            })
          }
        />
      )}
    </section>
  );
}
