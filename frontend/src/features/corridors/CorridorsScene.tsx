import { useMemo } from "react";
import { api } from "../../api/client";
import type { Corridor } from "../../api/types";
import { Faces } from "../../scene/Faces";
import { Trace } from "../../scene/Trace";
import { useSurroundings } from "../elements/marks";
import { useDatumHeight } from "../ground/queries";
import { select, useSelected, useView } from "../project/view";
import { useLook } from "../voxels/look";
import { axisOf, CORRIDOR, useCorridors, useOfCorridor } from "./queries";

export function CorridorsScene() {
  const hidden = useView((view) => view.hidden);
  const inVoxels = useLook((look) => look.corridor);
  const isIsolated = useSurroundings() < 1;
  return useCorridors()
    .filter(() => !isIsolated)
    .filter(({ id }) => !hidden.has(`corridor:${id}`) && (hidden.has("voxels") || id !== inVoxels))
    .map((corridor) => <Way key={corridor.id} corridor={corridor} />);
}

function Way({ corridor }: { corridor: Corridor }) {
  const { data: faces } = useOfCorridor(corridor, "faces", (address) =>
    api.GET(`${CORRIDOR}faces/`, address),
  );
  const datum = useDatumHeight();
  const axis = useMemo(() => axisOf(corridor, datum), [corridor, datum]);
  const isSelected = useSelected("corridor")?.id === corridor.id;
  return (
    <>
      {faces && <Faces isShaded faces={faces} onPick={() => select({ kind: "corridor", id: corridor.id })} />}
      {isSelected && <Trace points={axis} isClosed={false} />}
    </>
  );
}
