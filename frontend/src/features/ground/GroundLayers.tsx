import { fixed } from "../../ui/format";
import { useBoreholes } from "../boreholes/queries";
import { LayerGroup, LayerRow } from "../project/LayerRow";
import { cornersOf, select, setShown, useView } from "../project/view";
import { useGroundLayer, useStrata, useTerrain } from "./queries";

export function GroundLayers() {
  const solids = useGroundLayer("strata");
  const contacts = useGroundLayer("contacts");
  const water = useGroundLayer("water");
  const cylinders = useGroundLayer("boreholes");
  const { data: strata = [] } = useStrata();
  const { data: holes = [] } = useBoreholes();
  const terrain = useTerrain();
  const { selection, hasTable } = useView();
  return (
    <LayerGroup title="Ground">
      {solids && (
        <>
          <LayerRow
            name="Strata"
            shownAs="strata"
            focus={cornersOf(solids)}
            isSelected={selection?.kind === "ground"}
            onSelect={() => select({ kind: "ground" })}
          />
          {strata.map(({ name, colour }) => (
            <LayerRow
              key={name}
              name={name}
              shownAs={`unit:${name}`}
              mark={<span className="swatch" style={{ background: colour }} />}
              isInner
              isSelected={selection?.kind === "stratum" && selection.name === name}
              onSelect={() => select({ kind: "stratum", name })}
            />
          ))}
          {contacts && (
            <LayerRow
              name="Contact surfaces"
              shownAs="contacts"
              onSelect={() => select({ kind: "ground" })}
            />
          )}
          {water && (
            <LayerRow name="Groundwater" shownAs="water" onSelect={() => select({ kind: "ground" })} />
          )}
        </>
      )}
      <LayerRow
        name="Boreholes"
        shownAs="boreholes"
        note={fixed(holes.length)}
        focus={cylinders && cornersOf(cylinders)}
        isSelected={hasTable}
        onSelect={() => useView.setState({ hasTable: !hasTable, selection: null })}
      />
      {(terrain || solids) && (
        <LayerRow
          name="Terrain"
          shownAs="terrain"
          isSelected={selection?.kind === "terrain"}
          onSelect={() => (terrain ? select({ kind: "terrain" }) : setShown("terrain", true))}
        />
      )}
    </LayerGroup>
  );
}
