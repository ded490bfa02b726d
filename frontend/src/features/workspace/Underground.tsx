import { useId } from "react";
import { fixed } from "../../ui/format";
import { useGroundLayer } from "../ground/queries";
import { LayerGroup } from "../project/LayerRow";
import { useSite } from "../project/site";
import { goUnder, MOST_EXAGGERATION, useView } from "../project/view";
import { usePanes } from "../project/panes";

export function Underground() {
  const [{ groundOpacity, exaggeration, apart }, hasStrata] = [useView(), Boolean(useGroundLayer("strata"))];
  const [site, panes] = [useSite(), usePanes()];
  if (!site.length || panes === "2d") return null;
  const percent = (share: number) => `${fixed(100 * share)}%`;
  return (
    <LayerGroup title="3D view">
      {hasStrata && (
        <Slider
          label="Opacity"
          range={[0.15, 1, 0.05]}
          value={groundOpacity}
          shown={percent}
          onChange={(value) => goUnder({ groundOpacity: value })}
        />
      )}
      <Slider
        label="Exaggerate"
        range={[1, MOST_EXAGGERATION, 0.5]}
        value={exaggeration}
        shown={(times) => `${times}×`}
        onChange={(value) => useView.setState({ exaggeration: value })}
      />
      {hasStrata && (
        <Slider
          label="Pull apart"
          range={[0, 1, 0.05]}
          value={apart}
          shown={percent}
          onChange={(value) => goUnder({ apart: value })}
        />
      )}
    </LayerGroup>
  );
}

interface SliderProps {
  label: string;
  range: [min: number, max: number, step: number];
  value: number;
  shown(value: number): string;
  onChange(value: number): void;
}

function Slider({ label, range: [min, max, step], value, shown, onChange }: SliderProps) {
  const id = useId();
  return (
    <li className="layer-row setting">
      <label htmlFor={id}>{label}</label>
      <input
        {...{ id, min, max, step, value }}
        className="grow"
        type="range"
        aria-valuetext={shown(value)}
        onChange={(event) => onChange(event.target.valueAsNumber)}
      />
      <span className="small muted number">{shown(value)}</span>
    </li>
  );
}
