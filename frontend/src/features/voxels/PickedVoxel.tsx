import { X } from "lucide-react";
import { api } from "../../api/client";
import type { VoxelModel } from "../../api/types";
import { IconButton } from "../../ui/Button";
import { Facts, type Fact } from "../../ui/Facts";
import { measured } from "../../ui/format";
import { useSettled } from "../../ui/useSettled";
import { percent } from "../ground/methods";
import { useProject } from "../project/context";
import { tried, useLook } from "./look";
import { useOfVoxels, useZones, VOXELS } from "./queries";

export function PickedVoxel({ model }: { model: VoxelModel }) {
  const { units } = useProject();
  const picked = useLook((look) => look.picked);
  const body = { number: picked?.number, zones: useSettled(tried(useZones())) };
  const { data } = useOfVoxels(picked?.model === model.id ? ["voxel", body] : null, (address) =>
    api.POST(`${VOXELS}voxel/`, { ...address, body }),
  );
  if (!data) return <p className="small muted">Click a voxel for its values.</p>;
  const values = data.properties.map(({ title, unit, value, deviation }): Fact => {
    const doubt = deviation ? ` ± ${measured(deviation, "", 2)}` : "";
    return [title, value === null ? "" : `${measured(value, "", 3)}${doubt} ${unit}`];
  });
  return (
    <section className="inset stack" aria-label="Voxel">
      <header className="row">
        <strong className="grow clipped">{data.unit}</strong>
        <IconButton icon={X} label="Close the voxel" onClick={() => useLook.setState({ picked: null })} />
      </header>
      <Facts
        facts={[
          ["Probability", data.probability === null ? "" : percent(data.probability)],
          ["Inclusion", data.inclusion],
          ["Zone", data.zone],
          ["Depth", units.length(data.depth)],
          ["Level", units.length(data.middle[2] ?? null)],
          ...values,
        ]}
      />
      {data.properties.every(({ value }) => value === null) && (
        <p className="small muted">No test of its unit is near it.</p>
      )}
    </section>
  );
}
