import { useQuery } from "@tanstack/react-query";
import { useCallback, useEffect, useMemo, type ComponentProps } from "react";
import { answer, api } from "../../api/client";
import type { Layer } from "../../api/types";
import { useCut, useStage } from "../../scene/context";
import { limitsOf } from "../../scene/cuts";
import { Caps, type Cap } from "../../scene/Faces";
import type { Feature } from "../../scene/picking";
import type { Cut } from "../../scene/positions";
import { Tileset } from "../../scene/Tileset";
import { useSettled } from "../../ui/useSettled";
import { useProject } from "./context";
import { reportFault, useFaults } from "./faults";

// What passes through something else must lie over it on a cut face.
const RANKS: Partial<Record<Layer["kind"], number>> = { strata: 0, dug: 0, structure: 1, boreholes: 2 };
const NO_DROPS = new Map<string, number>();

interface Props extends Omit<ComponentProps<typeof Tileset>, "layer" | "drop" | "onFault"> {
  layer: Layer;
  /** How far each unit is pulled down. */
  drops?: ReadonlyMap<string, number>;
  /** Of the units. */
  colours?: ReadonlyMap<string, string>;
}

/** A layer's tiles, with solid faces where it is cut. */
export function LayerShapes({ drops = NO_DROPS, colours, ...props }: Props) {
  const attempt = useFaults((faults) => faults.attempt);
  const cutFaces = useCutFaces(props.layer, props.show !== false && !props.move, colours);
  const levels = [...new Set([0, ...drops.values()])];
  return levels.map((drop, number) => (
    <Level key={`${attempt} ${number}`} {...props} drops={drops} drop={drop} cutFaces={cutFaces} />
  ));
}

interface LevelProps extends Props {
  drop: number;
  cutFaces?: { cut: Cut; caps: Cap[] };
}

function Level({ drops, drop, cutFaces, look: whole, ...props }: LevelProps) {
  const { layer, onPick } = props;
  const look = useCallback(
    (feature: Feature) => ((drops?.get(feature.unit ?? "") ?? 0) === drop ? whole(feature) : { opacity: 0 }),
    [whole, drops, drop],
  );
  const shared = { look, drop, onPick, layerId: layer.id, rank: RANKS[layer.kind] ?? 0 };
  return (
    <>
      <Tileset {...props} look={look} drop={drop} onFault={() => reportFault(layer.name)} />
      {cutFaces &&
        [false, true].map((isClear) => (
          <Caps
            key={String(isClear)}
            {...shared}
            caps={cutFaces.caps}
            pose={cutFaces.cut}
            isClear={isClear}
          />
        ))}
    </>
  );
}

/** Those of the cut as it is now. While it is being dragged, there are none. */
function useCutFaces(layer: Layer, isShown: boolean, colours: Props["colours"]) {
  const [{ project, row }, { busy }, now] = [useProject(), useStage(), useCut()];
  const cut = useSettled(isShown && layer.kind in RANKS ? now : null);
  const { data, error } = useQuery({
    queryKey: [project.id, "cut_faces", layer.id, cut],
    queryFn({ signal }) {
      const { longitude, latitude, height, turn } = cut as Cut;
      const body = { longitude, latitude, height_m: height, turn, ...limitsOf(cut as Cut) };
      return answer(
        api.POST("/api/v1/projects/{project_id}/layers/{id}/cut/", { ...row(layer.id), body, signal }),
      );
    },
    enabled: Boolean(cut),
    staleTime: Infinity,
    gcTime: 5000,
  });
  const isWanted = Boolean(now) && isShown && layer.kind in RANKS;
  const isCurrent = isWanted && JSON.stringify(cut) === JSON.stringify(now);
  const isAwaited = isWanted && !(isCurrent && (data || error));
  useEffect(() => (isAwaited ? busy() : undefined), [isAwaited, busy]);
  useEffect(() => void (error && reportFault(`The cut faces of ${layer.name}`)), [error, layer.name]);

  return useMemo(() => {
    if (!isCurrent || !cut || !data) return undefined;
    const caps = data.map(({ global_id, name, unit, top, colour, normal, triangles }) => ({
      feature: { globalId: global_id, name, unit, top: top ?? undefined },
      colour: colours?.get(unit) ?? colour,
      normal,
      triangles,
    }));
    return { cut, caps };
  }, [isCurrent, cut, data, colours]);
}
