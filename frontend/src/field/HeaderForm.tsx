import { Keyboard, LocateFixed, Map } from "lucide-react";
import { useState } from "react";
import { Button } from "../ui/Button";
import { DialogButton } from "../ui/Dialog";
import { inUnit } from "../ui/format";
import { Notice } from "../ui/Notice";
import { edit } from "./editing";
import { NumberInput, Picks, plain, TextInput } from "./inputs";
import type { Log } from "./logs";
import type { Header, Position } from "./merging";
import { distance, onGrid, spotOf, type Spot } from "./places";
import { pinsOf, type OnSite } from "./SitePage";
import { SitePlan } from "./SitePlan";
import { positionWords } from "./wording";

const [POOR_GPS_M, FAR_M] = [10, 10_000];

export function HeaderForm({ site, logs, fix, log }: OnSite & { log: Log }) {
  const [{ pack }, { header }] = [site, log];
  const [units, { position }] = [inUnit(pack.crs_unit_m), header];
  const [isTyping, setTyping] = useState(position?.source === "typed");
  const [typed, setTyped] = useState({ x: position?.x ?? null, y: position?.y ?? null });
  const set = (values: Header, isTyped = false) =>
    void edit({ project: site.id, log: log.id }, values, { typed: isTyped });
  function place([longitude, latitude]: Spot, how: Pick<Position, "source" | "accuracy_m">) {
    setTyping(false);
    set({ position: { longitude, latitude, ...how } });
  }
  function type(axis: "x" | "y", value: number | null) {
    setTyped({ ...typed, [axis]: value });
    set({ position: { source: "typed", crs: pack.crs, ...typed, [axis]: value } }, true);
  }
  const spot = spotOf(pack, position);
  const grid = spot && !position?.crs && onGrid(pack, spot);
  const isWhole = position && (!position.crs || (position.x != null && position.y != null));
  const isFar = pack.grid && isWhole && (!spot || distance(pack.grid.middle, spot) > FAR_M);
  const isTaken =
    logs.some((each) => each.id !== log.id && each.header.name === header.name) ||
    (!log.isApproved &&
      pack.holes.some(
        ({ id, name, is_planned }) => name === header.name?.trim() && id !== log.id && !is_planned,
      ));

  return (
    <>
      <TextInput label="Name" value={header.name} onChange={(name) => set({ name }, true)} />
      {isTaken && <Notice severity="warning">The project has a hole of this name already.</Notice>}
      <strong>Position</strong>
      <div className="row wrap">
        <Button
          icon={LocateFixed}
          look={position ? undefined : "primary"}
          disabled={typeof fix === "string"}
          onClick={() =>
            typeof fix !== "string" &&
            place(fix.spot, { source: "gps", accuracy_m: Number(fix.accuracy.toFixed(2)) })
          }
        >
          {typeof fix === "string" ? "Use GPS" : `Use GPS (± ${units.length(fix.accuracy)})`}
        </Button>
        <DialogButton wide="full" icon={Map} label="On the plan" title="Tap where the hole is">
          {(close) => (
            <SitePlan
              pack={pack}
              pins={pinsOf(site, logs)}
              fix={fix}
              onTap={(at) => [place(at, { source: "map" }), close()]}
            />
          )}
        </DialogButton>
        {pack.crs && (
          <Button icon={Keyboard} aria-pressed={isTyping} onClick={() => setTyping(true)}>
            Type it
          </Button>
        )}
      </div>
      {typeof fix === "string" && <p>{fix}</p>}
      {isTyping && (
        <div className="pair" role="group" aria-label={pack.crs_name}>
          <NumberInput
            label={`Easting (${units.symbol})`}
            size={pack.crs_unit_m}
            value={typed.x}
            onChange={(x) => type("x", x)}
          />
          <NumberInput
            label={`Northing (${units.symbol})`}
            size={pack.crs_unit_m}
            value={typed.y}
            onChange={(y) => type("y", y)}
          />
        </div>
      )}
      {position && (
        <p>
          {isTyping ? pack.crs_name : positionWords(position, units)}
          {grid && (
            <>
              <br />
              About {positionWords({ source: "typed", x: grid[0], y: grid[1] }, units)}
            </>
          )}
        </p>
      )}
      {isFar && <Notice severity="warning">This is kilometres from the site. Check the position.</Notice>}
      {(position?.accuracy_m ?? 0) > POOR_GPS_M && (
        <Notice severity="warning">This fix is poor. Wait in the open, and use GPS again.</Notice>
      )}
      <div className="pair">
        <NumberInput
          isSigned
          label={`Ground level (${units.symbol})`}
          size={units.size}
          value={header.ground_level}
          onChange={(ground_level) => set({ ground_level }, true)}
        />
        <NumberInput
          label={`Final depth (${units.symbol})`}
          size={units.size}
          value={header.depth}
          onChange={(depth) => set({ depth }, true)}
        />
      </div>
      <Picks
        label="Method"
        choices={plain(pack.pick_lists.method)}
        picked={[header.method]}
        onPick={(method) => set({ method })}
      />
      <TextInput
        label="Logged by"
        value={header.logged_by}
        onChange={(logged_by) => set({ logged_by }, true)}
      />
    </>
  );
}
