import { Boxes, Pencil, ScrollText } from "lucide-react";
import { api } from "../../api/client";
import type { Corridor } from "../../api/types";
import { Button } from "../../ui/Button";
import { DeleteButton } from "../../ui/DeleteButton";
import { DialogButton } from "../../ui/Dialog";
import { Facts } from "../../ui/Facts";
import { fixed } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { Mix } from "../ground/Mix";
import { useSectionOptions } from "../ground/SectionOptions";
import { Sheet } from "../ground/Sheet";
import { useProject } from "../project/context";
import { Details } from "../project/Details";
import { showVoxels } from "../voxels/look";
import { CorridorForm, SHAPES } from "./CorridorForm";
import { CORRIDOR, useCorridors, useOfCorridor } from "./queries";

export function CorridorDetails({ id }: { id: string }) {
  const { canEdit, row, change } = useProject();
  const corridor = useCorridors().find((each) => each.id === id);
  if (!corridor) return null;
  return (
    <Details isBeside kind={SHAPES[corridor.shape ?? "circle"]} title={corridor.name}>
      <div className="row wrap">
        <DialogButton wide="full" look="primary" icon={ScrollText} label="Long section">
          {() => <LongSection corridor={corridor} />}
        </DialogButton>
        <Button icon={Boxes} onClick={() => showVoxels("voxels", { corridor: id })}>
          Its voxels
        </Button>
      </div>
      <Passage corridor={corridor} />
      {canEdit && (
        <div className="row">
          <DialogButton icon={Pencil} label="Edit" title={`Edit ${corridor.name}`}>
            {(close) => (
              <CorridorForm
                corridor={corridor}
                onSave={(body) => change("corridor", api.PATCH(CORRIDOR, { ...row(id), body })).then(close)}
              />
            )}
          </DialogButton>
          <DeleteButton
            what={corridor.name}
            onDelete={() => change("corridor", api.DELETE(CORRIDOR, row(id)))}
          />
        </div>
      )}
    </Details>
  );
}

function Passage({ corridor }: { corridor: Corridor }) {
  const { units } = useProject();
  const query = useOfCorridor(corridor, "geology", (address) => api.GET(`${CORRIDOR}geology/`, address));
  const shown = (metres: number) => fixed(metres / units.size, 1);
  return (
    <Loaded query={query}>
      {({ length_m, outside_m, volumes, stretches }) => (
        <>
          {outside_m > 0 && (
            <Notice severity="warning">For {units.length(outside_m)} it is beyond or below the model.</Notice>
          )}
          <Facts
            facts={[
              ["Length", units.length(length_m)],
              ["Width", units.length(corridor.width_m ?? null)],
              ["To dig", units.volume(volumes.reduce((sum, { volume_m3 }) => sum + volume_m3, 0))],
            ]}
          />
          <Facts
            title="By unit"
            facts={volumes.map(({ unit, volume_m3 }) => [unit, units.volume(volume_m3)])}
          />
          <table className="table small" aria-label="The face by chainage">
            <thead>
              <tr>
                <th className="number">From ({units.symbol})</th>
                <th>Face</th>
                <th className="number">Cover ({units.symbol})</th>
              </tr>
            </thead>
            <tbody>
              {stretches.map(({ start, shares, least_cover_m }) => (
                <tr key={start}>
                  <td className="number">{shown(start)}</td>
                  <td>
                    <Mix shares={shares} otherwise="No ground" />
                  </td>
                  <td className="number">{least_cover_m !== null && shown(least_cover_m)}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </>
      )}
    </Loaded>
  );
}

function LongSection({ corridor }: { corridor: Corridor }) {
  const { row } = useProject();
  const { asked, fields } = useSectionOptions();
  return (
    <Sheet
      title="Long section"
      question={[corridor, asked]}
      formats={["pdf", "svg", "dxf", "csv"]}
      draw={(_, format) =>
        api.POST(`${CORRIDOR}section/`, { ...row(corridor.id), body: { ...asked, format }, parseAs: "blob" })
      }
    >
      {fields}
    </Sheet>
  );
}
