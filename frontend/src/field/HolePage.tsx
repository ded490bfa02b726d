import { ArrowLeft, Check, Trash2, Undo2 } from "lucide-react";
import { useRef } from "react";
import { Link, useLocation } from "wouter";
import { Button, IconButton } from "../ui/Button";
import { inUnit } from "../ui/format";
import { Notice } from "../ui/Notice";
import { attempt } from "../ui/Toasts";
import { Hindrances, StateBadge } from "./Banners";
import { warningsOf } from "./checks";
import { Conflict } from "./Conflict";
import { canUndo, edit, ofEntry, sendAsNew, undo } from "./editing";
import { EntryForm } from "./EntryForm";
import { HeaderForm } from "./HeaderForm";
import { newId } from "./ids";
import type { Log } from "./logs";
import { partsOf, type Entry, type Kind } from "./merging";
import { asPhoto } from "./photos";
import { today, type OnSite } from "./SitePage";
import type { Writes } from "./store";
import { Strip } from "./Strip";
import { KIND_NAMES, positionWords, spanOf, summaryOf } from "./wording";

/** A new entry goes on from the last of its kind, or else from the bottom of the log. */
function opening(kind: Kind, entries: Entry[]): Partial<Entry> {
  const bottom = (of: Kind) =>
    Math.max(0, ...entries.flatMap((each) => (each.kind === of ? (each.base ?? each.top ?? 0) : [])));
  const own = entries.filter((each) => each.kind === kind);
  const top = kind === "core" && own.length ? bottom(kind) : bottom("layer");
  if (kind === "spt") return { top, step_mm: own.at(-1)?.step_mm ?? 75 };
  if (kind === "sample") return { top, reference: String(own.length + 1) };
  return kind === "water" ? { top, water: "strike", date: today() } : { top };
}

/** `open` is the id of an entry, or "hole" for the hole's own fields. */
export function HolePage({ log, open, ...onSite }: OnSite & { log: Log; open?: string }) {
  const [{ site }, { header, entries }, [, navigate]] = [onSite, log, useLocation()];
  const [units, target, here] = [
    inUnit(site.pack.crs_unit_m),
    { project: site.id, log: log.id },
    `/${site.id}/${log.id}`,
  ];
  const entry = entries.find(({ id }) => id === open);
  const isListed = !entry && open !== "hole";
  const warnings = warningsOf(log, units).filter((each) => isListed || (entry && each.entry === entry.id));
  const camera = useRef<HTMLInputElement>(null);

  async function add(kind: Kind, id = newId(), more: Writes = {}) {
    const reopening = header.is_finished ? { is_finished: false } : {};
    const values = { ...ofEntry({ id, kind }, opening(kind, entries)), ...reopening };
    if (await edit(target, values, more)) navigate(`${here}/${id}`, { replace: !isListed });
  }

  async function addPhoto(file: File) {
    const [id, photo] = [newId(), await asPhoto(file)];
    const pictures = new Map([[id, await photo.arrayBuffer()]]);
    await add("photo", id, { pictures, photos: [{ ...target, id, isConfirmed: false }] });
  }

  return (
    <>
      <header className="top-bar">
        <Link className="button icon" href={`/${site.id}`} aria-label="All holes">
          <ArrowLeft aria-hidden />
        </Link>
        <h1 className="grow clipped">{header.name || "Unnamed"}</h1>
        <StateBadge log={log} />
        <Button icon={Undo2} disabled={!canUndo(log.rows)} onClick={() => void undo(target)}>
          Undo
        </Button>
      </header>
      <Hindrances site={site} />
      <main className="hole">
        <Strip pack={site.pack} log={log} open={open} />
        <div key={open} className="sheet stack">
          {log.conflicts.map((field) => (
            <Conflict
              key={field}
              field={field}
              entry={entries.find(({ id }) => id === partsOf(field)[0])}
              rivals={(log.standing.get(field) ?? []).map(({ author, values }) => ({
                author,
                value: values[field],
              }))}
              units={units}
              onKeep={(value) => void edit(target, { [field]: value })}
            />
          ))}
          {log.refusals.length > 0 && (
            <Notice severity="error">
              <p>The server did not take all of this hole. {log.refusals.join(" ")}</p>
              <Button onClick={() => void sendAsNew(target)}>Send as new</Button>
            </Notice>
          )}
          {!isListed && (
            <div className="row">
              <h2 className="grow">{entry ? KIND_NAMES[entry.kind] : "The hole"}</h2>
              {entry && (
                <IconButton
                  icon={Trash2}
                  label="Remove"
                  onClick={() => void edit(target, ofEntry(entry, { kind: null }))}
                />
              )}
              <Button icon={Check} onClick={() => navigate(here, { replace: true })}>
                Done
              </Button>
            </div>
          )}
          {entry && <EntryForm pack={site.pack} target={target} entry={entry} entries={entries} />}
          {open === "hole" && <HeaderForm {...onSite} log={log} />}
          {warnings.map(({ message }, index) => (
            <Notice key={index} severity="warning">
              {message}
            </Notice>
          ))}
          {isListed && (
            <>
              <Link className="item" href={`${here}/hole`}>
                <strong>The hole</strong>
                <span className="grow">
                  {header.position ? positionWords(header.position, units) : "Give its position"}
                </span>
              </Link>
              {entries.map((each) => (
                <Link key={each.id} className="item" href={`${here}/${each.id}`}>
                  <span className="number">
                    <strong>{KIND_NAMES[each.kind]}</strong>
                    <br />
                    {spanOf(each, units)}
                  </span>
                  <span className="grow">{summaryOf(each)}</span>
                </Link>
              ))}
              {!entries.length && <p>Log from the top down, with the buttons below.</p>}
              <Button
                look={header.is_finished || !entries.length ? undefined : "primary"}
                onClick={() => void edit(target, { is_finished: !header.is_finished })}
              >
                {header.is_finished ? "Finished. Reopen it" : "Finish the hole"}
              </Button>
            </>
          )}
        </div>
      </main>
      <nav className="adding" aria-label="Add to the log">
        {(Object.keys(KIND_NAMES) as Kind[]).map((kind) => (
          <Button
            key={kind}
            look={kind === "layer" ? "primary" : undefined}
            onClick={() => (kind === "photo" ? camera.current?.click() : void add(kind))}
          >
            + {KIND_NAMES[kind]}
          </Button>
        ))}
        <input
          ref={camera}
          hidden
          type="file"
          accept="image/*"
          capture="environment"
          onChange={({ target: box }) => {
            if (box.files?.[0]) attempt(addPhoto(box.files[0]));
            box.value = "";
          }}
        />
      </nav>
    </>
  );
}
