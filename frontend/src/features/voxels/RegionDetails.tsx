import { Pencil } from "lucide-react";
import { api } from "../../api/client";
import { DeleteButton } from "../../ui/DeleteButton";
import { DialogButton } from "../../ui/Dialog";
import { Facts, type Fact } from "../../ui/Facts";
import { measured, titled } from "../../ui/format";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import { REGION, useRegions } from "./queries";
import { KINDS, RegionForm } from "./RegionForm";

export function RegionDetails({ id }: { id: string }) {
  const { units, canEdit, row, change } = useProject();
  const region = useRegions().find((each) => each.id === id);
  if (!region) return null;
  const length = (metres?: number | null) => (typeof metres === "number" ? units.length(metres) : "");
  return (
    <Details kind={KINDS[region.kind]} title={region.name}>
      <Facts
        facts={[
          ["Shape", titled(region.shape)],
          ["Top level", length(region.top_level)],
          ["Base level", length(region.base_level)],
          ["East to west", length(region.east_west_m)],
          ["North to south", length(region.north_south_m)],
          ["Largest cell", length(region.cell_m)],
          ...Object.entries(region.properties ?? {}).map(([name, value]): Fact => [name, measured(value)]),
        ]}
      />
      <p className="small muted">It shows in the voxels, and is applied each time that they are built.</p>
      {canEdit && (
        <div className="row">
          <DialogButton icon={Pencil} label="Edit" title={`Edit ${region.name}`}>
            {(close) => (
              <RegionForm
                region={region}
                onSave={(body) => change("region", api.PATCH(REGION, { ...row(id), body })).then(close)}
              />
            )}
          </DialogButton>
          <DeleteButton what={region.name} onDelete={() => change("region", api.DELETE(REGION, row(id)))} />
        </div>
      )}
    </Details>
  );
}
