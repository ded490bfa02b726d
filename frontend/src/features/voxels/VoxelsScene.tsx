import { useEffect, useMemo } from "react";
import type { Region } from "../../api/types";
import { useStage } from "../../scene/context";
import { Marker } from "../../scene/Marker";
import { bytesOf } from "../../scene/quads";
import { Trace } from "../../scene/Trace";
import { Voxels } from "../../scene/Voxels";
import { useDatumHeight } from "../ground/queries";
import { select, useSelected, useShown, useView } from "../project/view";
import { useLook } from "./look";
import { useRegions, useVoxelModel, useVoxelView } from "./queries";

export function VoxelsScene() {
  const { busy } = useStage();
  const [model, isShown] = [useVoxelModel(), useShown("voxels")];
  const { data: view, isFetching } = useVoxelView();
  const picked = useLook((look) => look.picked);
  const selected = useSelected("region")?.id;
  const region = useRegions().find(({ id }) => id === selected);
  useEffect(() => (isFetching ? busy() : undefined), [busy, isFetching]);
  return (
    <>
      {region && <Place region={region} />}
      {model && view && isShown && (
        <Voxels
          view={view}
          onPick={(face, position) => {
            const number = new Uint32Array(bytesOf(view.numbers))[face] ?? 0;
            useLook.setState({ picked: { model: model.id, number, position } });
            if (useView.getState().selection?.kind !== "zones") select({ kind: "voxels" });
          }}
        />
      )}
      {isShown && picked && picked.model === model?.id && (
        <Marker position={picked.position}>
          <span className="sketch-pin" />
        </Marker>
      )}
    </>
  );
}

function Place({ region }: { region: Region }) {
  const height = useDatumHeight() + region.top_level;
  const points = useMemo(() => {
    const spots =
      region.shape === "prism" ? region.outline?.coordinates[0] : [region.centre?.coordinates ?? []];
    return (spots ?? []).map(([longitude = 0, latitude = 0]) => ({ longitude, latitude, height }));
  }, [region, height]);
  const [only] = points.length === 1 ? points : [];
  if (!only) return <Trace points={points} isClosed />;
  return (
    <Marker position={only}>
      <span className="sketch-pin" />
    </Marker>
  );
}
