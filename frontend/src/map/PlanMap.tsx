import { useEffect, useMemo } from "react";
import { Minus, Plus } from "lucide-react";
import { IconButton } from "../ui/Button";
import { fit, FlatMap, Scale, useMap, type Place } from "./FlatMap";
import { Shapes, type Shape } from "./Shapes";
import type { BaseMap } from "./tiles";

export interface Dot extends Place {
  name: string;
  id?: string;
}

interface Props {
  label: string;
  baseMap: BaseMap | null;
  /** The view is fitted to these. */
  dots: Dot[];
  /** Drawn faintly, for comparison. */
  others?: Dot[];
  /** The nearest that the fitted view comes. */
  maxZoom?: number;
  selected?: string;
  onPick?(id: string): void;
}

function shapeOf({ id, name, longitude, latitude }: Dot, index: number): Shape {
  return { id: id ?? String(index), name, geometry: { type: "Point", coordinates: [longitude, latitude] } };
}

/** A map of some named points, to stand in a page. */
export default function PlanMap({ label, baseMap, dots, others, maxZoom = 18, selected, onPick }: Props) {
  const own = useMemo(() => dots.map(shapeOf), [dots]);
  const faint = useMemo(
    () => (others ?? []).map((dot, index) => ({ ...shapeOf(dot, index), name: "" })),
    [others],
  );
  return (
    <div className="plan-map">
      <FlatMap label={label} baseMap={baseMap}>
        <Shapes shapes={faint} colour="muted" rank={1} />
        <Shapes
          shapes={own}
          colour="accent"
          rank={2}
          size={onPick ? 7 : 4}
          selected={selected}
          onPick={onPick}
        />
        <Scale />
        <Controls dots={dots} maxZoom={maxZoom} />
      </FlatMap>
      {baseMap && <span className="credit small muted">{baseMap.credit}</span>}
    </div>
  );
}

function Controls({ dots, maxZoom }: { dots: Dot[]; maxZoom: number }) {
  const map = useMap();
  useEffect(() => fit(map, dots, maxZoom), [map, dots, maxZoom]);
  return (
    <div className="zooms floating">
      <IconButton icon={Plus} label="Zoom in" onClick={() => map.getView().adjustZoom(1)} />
      <IconButton icon={Minus} label="Zoom out" onClick={() => map.getView().adjustZoom(-1)} />
    </div>
  );
}
