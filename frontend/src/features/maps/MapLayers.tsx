import { Settings2 } from "lucide-react";
import { lazy, Suspense } from "react";
import { corners } from "../../scene/positions";
import { DialogButton } from "../../ui/Dialog";
import { fixed } from "../../ui/format";
import { Waiting } from "../../ui/Loaded";
import { useStreets } from "../account/session";
import { useGroundLayer, useTerrain } from "../ground/queries";
import { useProject } from "../project/context";
import { useFaults } from "../project/faults";
import { LayerGroup, LayerRow } from "../project/LayerRow";
import { useSite } from "../project/site";
import { select, setShown, useSelected, useView } from "../project/view";
import { useBaseMaps, useOverlays } from "./queries";

const BaseMaps = lazy(() => import("./BaseMaps"));

export function MapLayers() {
  const [{ canManage }, streets, site] = [useProject(), useStreets(), useSite()];
  const offered = useBaseMaps().filter(({ is_offered }) => is_offered);
  const [chosen, selected] = [useView((view) => view.baseMap), useSelected("overlay")];
  const [solids, terrain] = [useGroundLayer("strata"), useTerrain()];
  const choices = [
    ...(streets ? [{ id: "streets", name: "OpenStreetMap" }] : []),
    ...offered,
    { id: "plain", name: "Plain" },
  ];

  function choose(baseMap: string): void {
    useView.setState({ baseMap });
    useFaults.setState(({ missing }) => ({ missing: missing.filter((name) => name !== "The base map") }));
    // Under the block of ground, it would not be seen.
    if ((solids || terrain) && offered.some(({ id, kind }) => id === baseMap && kind === "photo"))
      setShown("terrain", true);
  }

  const manage = canManage && (
    <DialogButton iconOnly icon={Settings2} label="Base maps">
      {() => (
        <Suspense fallback={<Waiting />}>
          <BaseMaps onAdded={choose} />
        </Suspense>
      )}
    </DialogButton>
  );
  return (
    <LayerGroup title="Map" action={manage}>
      <li className="layer-row setting">
        <label htmlFor="base-map">Base map</label>
        <select
          id="base-map"
          className="grow"
          value={choices.some(({ id }) => id === chosen) ? chosen : "plain"}
          onChange={({ target }) => choose(target.value)}
        >
          {choices.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
      </li>
      {useOverlays().map(({ id, name, colour, extent, feature_count }) => (
        <LayerRow
          key={id}
          name={name}
          shownAs={`overlay:${id}`}
          mark={<span className="swatch" style={{ background: colour }} />}
          note={fixed(feature_count)}
          focus={corners(extent, site.at(-1)?.height ?? 0)}
          isSelected={selected?.id === id}
          onSelect={() => select({ kind: "overlay", id })}
        />
      ))}
    </LayerGroup>
  );
}
