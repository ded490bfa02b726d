import { ArrowLeft, CloudOff, Download, Ellipsis, ImageMinus, Plus, RefreshCw, Save } from "lucide-react";
import { Link, useLocation } from "wouter";
import { Button } from "../ui/Button";
import { ago, inUnit, localTime, measured } from "../ui/format";
import { Menu } from "../ui/Menu";
import { attempt } from "../ui/Toasts";
import { Hindrances, Shortcomings, StateBadge } from "./Banners";
import { edit } from "./editing";
import type { Fix } from "./gps";
import { newId } from "./ids";
import { nextName, type Log } from "./logs";
import type { Header } from "./merging";
import { distance, spotOf } from "./places";
import { SitePlan, type Pin } from "./SitePlan";
import { useDevice, type Site } from "./store";
import { sync, useSync } from "./syncing";
import { freeSyncedPhotos, saveUnsent, takeOffline } from "./transfers";

export interface OnSite {
  site: Site;
  logs: Log[];
  fix: Fix | string;
}

export function pinsOf({ pack }: Site, logs: Log[]): Pin[] {
  const isLogged = (id: string, name: string) =>
    logs.some((log) => log.id === id || log.header.name === name);
  return [
    ...pack.holes.flatMap(({ id, name, spot, is_planned }): Pin[] =>
      spot && !isLogged(id, name) ? [{ id, name, spot, look: is_planned ? "planned" : "existing" }] : [],
    ),
    ...logs.flatMap(({ id, header }): Pin[] => {
      const spot = spotOf(pack, header.position);
      return spot ? [{ id, name: header.name ?? "", spot, look: "logged" }] : [];
    }),
  ];
}

export function today(): string {
  return localTime(new Date().toISOString()).slice(0, 10);
}

export function SitePage({ site, logs, fix }: OnSite) {
  const [{ pack }, [, navigate], user] = [site, useLocation(), useDevice((device) => device.user)];
  const { sending, hindrances } = useSync();
  const units = inUnit(pack.crs_unit_m);
  const away = (spot: number[] | null) => (spot && typeof fix !== "string" ? distance(spot, fix.spot) : 0);
  const planned = pack.holes
    .filter(
      ({ id, name, is_planned }) =>
        is_planned && !logs.some((log) => log.id === id || log.header.name === name),
    )
    .sort((a, b) => away(a.spot) - away(b.spot));
  const lastAt = ({ rows }: Log) => Math.max(...rows.map(({ at }) => at));
  const waiting = hindrances[site.id];

  async function start(log: string, header: Header) {
    const values = { ...header, logged_by: user, start_date: today() };
    if (await edit({ project: site.id, log }, values)) navigate(`/${site.id}/${log}/hole`);
  }

  /** It has the planned hole's id, so that two people who start it make one log. */
  function startPlanned(id: string) {
    const { name, spot } = planned.find((each) => each.id === id) ?? {};
    const position = spot && { source: "plan" as const, longitude: spot[0], latitude: spot[1] };
    void start(id, { name, position });
  }

  const names = [...pack.holes.map(({ name }) => name), ...logs.map(({ header }) => header.name ?? "")];
  return (
    <>
      <header className="top-bar">
        <Link className="button icon" href="/" aria-label="Projects">
          <ArrowLeft aria-hidden />
        </Link>
        <h1 className="grow clipped">{pack.name}</h1>
        <Button icon={waiting ? CloudOff : RefreshCw} disabled={sending === site.id} onClick={sync}>
          {waiting && !waiting.needsUser ? "Offline: try again" : "Sync now"}
        </Button>
        <Menu label="More" icon={Ellipsis}>
          <Button look="quiet" icon={Download} onClick={() => attempt(takeOffline(site.id))}>
            Update the plan (from {ago(site.takenAt)})
          </Button>
          <Button look="quiet" icon={Save} onClick={() => attempt(saveUnsent(site))}>
            Save unsent work as a file
          </Button>
          <Button look="quiet" icon={ImageMinus} onClick={() => attempt(freeSyncedPhotos(site.id))}>
            Free the space of synced photos
          </Button>
        </Menu>
      </header>
      <Hindrances site={site} />
      <main className="site">
        <SitePlan
          pack={pack}
          pins={pinsOf(site, logs)}
          fix={fix}
          onTap={(_, pin) => pin?.look === "logged" && navigate(`/${site.id}/${pin.id}`)}
        />
        <div className="sheet stack">
          <Button look="primary" icon={Plus} onClick={() => void start(newId(), { name: nextName(names) })}>
            New hole
          </Button>
          <Shortcomings />
          {waiting && !waiting.needsUser && <p>{waiting.message}. Your work is kept here, and sent later.</p>}
          {logs
            .toSorted(
              (a, b) => Number(a.state === "synced") - Number(b.state === "synced") || lastAt(b) - lastAt(a),
            )
            .map((log) => (
              <Link key={log.id} className="item" href={`/${site.id}/${log.id}`}>
                <strong className="grow clipped">{log.header.name || "Unnamed"}</strong>
                <StateBadge log={log} />
              </Link>
            ))}
          {!logs.length && <p>Holes that you and others log are listed here.</p>}
          {planned.length > 0 && <h2>Planned</h2>}
          {planned.map(({ id, name, spot, depth }) => (
            <div key={id} className="item">
              <span className="grow">
                <strong>{name}</strong> {depth !== null && `to ${units.length(depth)}`}
                <br />
                {away(spot) > 0 && `${measured(Math.round(away(spot) / units.size), units.symbol)} away`}
              </span>
              <Button aria-label={`Start ${name}`} onClick={() => startPlanned(id)}>
                Start
              </Button>
            </div>
          ))}
        </div>
      </main>
    </>
  );
}
