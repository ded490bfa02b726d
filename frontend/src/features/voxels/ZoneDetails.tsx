import { Map as MapIcon, Pencil, Plus } from "lucide-react";
import { useState } from "react";
import { api } from "../../api/client";
import type { VoxelModel, Zone } from "../../api/types";
import { Button } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { Form } from "../../ui/Form";
import { fixed } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { Problems } from "../../ui/Problems";
import { useSettled } from "../../ui/useSettled";
import { Sheet } from "../ground/Sheet";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import { LengthField } from "../project/LengthField";
import { Slices } from "./Controls";
import { tried, useLook } from "./look";
import { PickedVoxel } from "./PickedVoxel";
import { useOfVoxels, useVoxelModel, useVoxelSettings, useZones, VOXELS } from "./queries";
import { ZoneCard } from "./ZoneCard";

const USUAL_DEPTH_M = 2;
// From good to bad, and told apart without red and green.
const COLOURS = ["#2f8f83", "#e9c46a", "#c8553d", "#5e60ce", "#90be6d", "#b5838d"];

export function ZoneDetails() {
  const [model, zones] = [useVoxelModel(), useZones()];
  const isEditing = useLook((look) => look.draft !== null) || !zones.length;
  if (!model) return null;
  return (
    <Details isBeside kind="Inside the ground" title="Suitability zones">
      {zones.length > 0 && <Amounts model={model} zones={zones} />}
      {isEditing ? (
        <Editor model={model} zones={zones} />
      ) : (
        <>
          <div className="row">
            <Button icon={Pencil} onClick={() => useLook.setState({ draft: zones })}>
              Change the rules
            </Button>
          </div>
          <PickedVoxel model={model} />
          <Slices model={model} />
        </>
      )}
    </Details>
  );
}

function Amounts({ model, zones }: { model: VoxelModel; zones: Zone[] }) {
  const { units, row } = useProject();
  const [depth, setDepth] = useState(USUAL_DEPTH_M);
  const hiddenZones = useLook((look) => look.hiddenZones);
  const body = useSettled({ zones: tried(zones), depth_m: depth });
  const { data, error } = useOfVoxels(["zoning", body], (address) =>
    api.POST(`${VOXELS}zoning/`, { ...address, body }),
  );
  const show = (name: string, isShown: boolean) =>
    useLook.setState({
      hiddenZones: isShown ? hiddenZones.filter((each) => each !== name) : [...hiddenZones, name],
    });
  return (
    <section className="stack">
      <div className="pair ends">
        <LengthField
          name="depth"
          label="Founding depth"
          min={0}
          metres={USUAL_DEPTH_M}
          onChange={({ target }) => setDepth(units.read(target.value) ?? 0)}
        />
        <DialogButton wide="full" icon={MapIcon} label="Plan" title="Zones at the founding depth">
          {() => (
            <Sheet
              title="Zones"
              question={[model.id, body]}
              formats={["pdf", "svg"]}
              draw={(_, format) =>
                api.POST(`${VOXELS}plan/`, { ...row(model.id), body: { ...body, format }, parseAs: "blob" })
              }
            />
          )}
        </DialogButton>
      </div>
      {error && <Notice severity="error">{error.message}</Notice>}
      <table className="table small" aria-label="Areas and volumes">
        <thead>
          <tr>
            <th>Zone</th>
            <th className="number">Area ({units.symbol}²)</th>
            <th className="number">Volume ({units.symbol}³)</th>
          </tr>
        </thead>
        <tbody>
          {data?.zones
            .filter(({ volume_m3 }, index, all) => volume_m3 || index < all.length - 2)
            .map(({ name, colour, area_m2, volume_m3 }) => (
              <tr key={name}>
                <th>
                  <label className="row">
                    <input
                      type="checkbox"
                      checked={!hiddenZones.includes(name)}
                      onChange={({ target }) => show(name, target.checked)}
                    />
                    <span className="swatch" style={{ background: colour }} />
                    {name}
                  </label>
                </th>
                <td className="number">{fixed(area_m2 / units.size ** 2)}</td>
                <td className="number">{fixed(volume_m3 / units.size ** 3)}</td>
              </tr>
            ))}
        </tbody>
      </table>
      {data && data.problems.length > 0 && <Problems problems={data.problems} />}
    </section>
  );
}

function Editor({ model, zones }: { model: VoxelModel; zones: Zone[] }) {
  const { canEdit } = useProject();
  const { save } = useVoxelSettings();
  const edit = (draft: Zone[] | null) => useLook.setState({ draft });
  const colour = COLOURS.find((each) => zones.every((zone) => zone.colour !== each)) ?? "#7f5539";
  const blank = {
    name: `Zone ${zones.length + 1}`,
    colour,
    units: [],
    from_depth: null,
    to_depth: null,
    conditions: [],
  };
  const rules = (
    <>
      <p className="small muted">
        A voxel goes to the first rule that it meets. If it lacks a value that would decide that, it has not
        enough data.
      </p>
      {zones.map((zone, index) => (
        <ZoneCard
          key={index}
          model={model}
          zone={zone}
          number={index + 1}
          onChange={(changed) => edit(changed ? zones.with(index, changed) : zones.toSpliced(index, 1))}
          onRaise={() => edit(zones.toSpliced(index, 1).toSpliced(index - 1, 0, zone))}
        />
      ))}
      <div className="row">
        <Button icon={Plus} onClick={() => edit([...zones, blank])}>
          Add a rule
        </Button>
        <Button look="quiet" onClick={() => edit(null)}>
          Discard changes
        </Button>
      </div>
    </>
  );
  if (!canEdit) return rules;
  return (
    <Form submit="Save the zones" onSubmit={() => save({ zones: tried(zones) }).then(() => edit(null))}>
      {rules}
    </Form>
  );
}
