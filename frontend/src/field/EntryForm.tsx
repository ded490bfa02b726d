import { useRef, useState } from "react";
import type { FieldPack } from "../api/types";
import { inUnit, titled } from "../ui/format";
import { PARTS, picksIn, toggled } from "./describing";
import { edit, ofEntry, type Target } from "./editing";
import { NumberInput, Picks, plain, TextInput } from "./inputs";
import type { Entry } from "./merging";
import { usePicture } from "./photos";
import { incrementsOf, seatsOf } from "./spt";
import { sptWords } from "./wording";

interface Props {
  pack: FieldPack;
  target: Target;
  entry: Entry;
  entries: Entry[];
}

type Setter = (values: Partial<Entry>, isTyped?: boolean) => void;

const SPANNING = ["layer", "sample", "core"];
const WATER = [
  { value: "strike", name: "Struck" },
  { value: "level", name: "Standing" },
];

export function EntryForm({ pack, target, entry, entries }: Props) {
  const [{ size, symbol }, { kind }] = [inUnit(pack.crs_unit_m), entry];
  const set: Setter = (values, typed = false) => void edit(target, ofEntry(entry, values), { typed });
  // The layer below stays joined to this one.
  const layers = entries.filter((each) => kind === "layer" && each.kind === kind && each.id !== entry.id);
  const [belowId] = useState(layers.find(({ top }) => top != null && top === entry.base)?.id);
  function setBase(base: number | null) {
    const below = entries.find(({ id }) => id === belowId);
    void edit(
      target,
      { ...ofEntry(entry, { base }), ...(below && ofEntry(below, { top: base })) },
      { typed: true },
    );
  }
  const hasBase = SPANNING.includes(kind);
  const percent = (name: "tcr" | "scr" | "rqd", label: string) => (
    <NumberInput
      label={`${label} (%)`}
      value={entry[name]}
      onChange={(value) => set({ [name]: value }, true)}
    />
  );
  return (
    <>
      <div className="pair">
        <NumberInput
          label={`${hasBase ? "Top" : "Depth"} (${symbol})`}
          size={size}
          value={entry.top}
          onChange={(top) => set({ top }, true)}
        />
        {hasBase && (
          <NumberInput
            label={`Base (${symbol})`}
            size={size}
            value={entry.base}
            autoFocus={entry.base == null}
            onChange={setBase}
          />
        )}
      </div>
      {kind === "layer" && <Layer pack={pack} entry={entry} set={set} />}
      {kind === "spt" && <Spt entry={entry} set={set} />}
      {kind === "water" && (
        <Picks label="Water" choices={WATER} picked={[entry.water]} onPick={(water) => set({ water })} />
      )}
      {kind === "sample" && (
        <>
          <Picks
            label="Type"
            choices={plain(pack.pick_lists.sample)}
            picked={[entry.type]}
            onPick={(type) => set({ type })}
          />
          <TextInput
            label="Reference"
            value={entry.reference}
            onChange={(reference) => set({ reference }, true)}
          />
        </>
      )}
      {kind === "core" && (
        <div className="columns">
          {percent("tcr", "Total recovery")}
          {percent("scr", "Solid recovery")}
          {percent("rqd", "RQD")}
        </div>
      )}
      {!["layer", "spt", "core"].includes(kind) && (
        <TextInput
          isLong
          label="Note"
          value={entry.text}
          autoFocus={kind === "remark"}
          onChange={(text) => set({ text }, true)}
        />
      )}
      {kind === "photo" && <Photo id={entry.id} project={target.project} />}
    </>
  );
}

function Layer({ pack, entry, set }: { pack: FieldPack; entry: Entry; set: Setter }) {
  const lists = pack.pick_lists;
  // Two quick taps must both count, though the first is not yet stored.
  const pending = useRef<{ from: Entry["text"]; text: string } | null>(null);
  function pick(part: (typeof PARTS)[number], word: string) {
    const isAhead = pending.current && pending.current.from === entry.text;
    const text = toggled((isAhead ? pending.current?.text : entry.text) ?? "", lists, part, word);
    pending.current = { from: entry.text, text };
    const isImplied = !entry.unit || picks.principal.some((each) => unitOf(each) === entry.unit);
    const [principal = ""] = picksIn(text, lists).picks.principal;
    set(part === "principal" && isImplied ? { text, unit: unitOf(principal) } : { text });
  }
  function unitOf(word: string): string | null {
    const named = pack.units.find(({ code, name }) =>
      [code, name].some((each) => each.toUpperCase() === word.toUpperCase()),
    );
    return (word && (pack.units.length ? named?.code : word)) || null;
  }
  const { picks } = picksIn(entry.text ?? "", lists);
  return (
    <>
      <Picks
        label="Unit"
        choices={pack.units.map(({ code, name, colour }) => ({ value: code, name, colour }))}
        picked={[entry.unit]}
        onPick={(unit) => set({ unit })}
      />
      <TextInput isLong label="Description" value={entry.text} onChange={(text) => set({ text }, true)} />
      {PARTS.map((part) => (
        <Picks
          key={part}
          label={titled(part)}
          choices={plain(lists[part])}
          picked={picks[part]}
          onPick={(word) => pick(part, word)}
        />
      ))}
      <TextInput label="Code of the unit" value={entry.unit} onChange={(unit) => set({ unit }, true)} />
    </>
  );
}

function Spt({ entry, set }: { entry: Entry; set: Setter }) {
  const [step, blows] = [entry.step_mm ?? 75, entry.blows ?? []];
  function count(index: number, value: number | null) {
    const all = Array.from({ length: incrementsOf(step) }, (_, each) =>
      each === index ? value : (blows[each] ?? null),
    );
    set({ blows: all.slice(0, all.findLastIndex((each) => each !== null) + 1) }, true);
  }
  return (
    <>
      <Picks
        label="Increment"
        choices={[75, 150].map((each) => ({ value: String(each), name: `${each} mm` }))}
        picked={[String(step)]}
        onPick={(mm) => set({ step_mm: Number(mm), blows: blows.slice(0, incrementsOf(Number(mm))) })}
      />
      <div className="blows">
        {Array.from({ length: incrementsOf(step) }, (_, index) => (
          <NumberInput
            key={index}
            isWhole
            label={index < seatsOf(step) ? `Seating ${index + 1}` : `Test ${index + 1 - seatsOf(step)}`}
            value={blows[index]}
            autoFocus={index === 0 && !blows.length}
            onChange={(value) => count(index, value)}
          />
        ))}
      </div>
      <NumberInput
        label="If the last increment stopped short, how far it went (mm)"
        value={entry.last_mm}
        onChange={(last_mm) => set({ last_mm }, true)}
      />
      <output>{sptWords(entry)}</output>
    </>
  );
}

function Photo({ id, project }: { id: string; project: string }) {
  const own = usePicture(id);
  const address = own === null ? `/api/v1/projects/${project}/field-photos/${id}/` : own;
  return (
    address && (
      <img className="photo" src={address} alt={own ? "The photo" : "A photo that is on the server"} />
    )
  );
}
