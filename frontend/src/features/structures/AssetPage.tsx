import "../projects/projects.css";
import { useQuery } from "@tanstack/react-query";
import { Box, FolderX, Gauge } from "lucide-react";
import { Link } from "wouter";
import { answer, api } from "../../api/client";
import type { Sensor } from "../../api/types";
import { Brand } from "../../ui/Brand";
import { fixed, measured, MISSING, moment, titled } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { AccountMenu } from "../account/AccountMenu";
import { AlarmMark } from "../alarms/AlarmMark";
import { useSeverities } from "../alarms/queries";
import { Tray } from "../imports/Tray";
import { useLayers, useProject } from "../project/context";
import { FORMATS } from "../project/Details";
import { linkTo } from "../project/links";
import { useLiveUpdates } from "../project/useLiveUpdates";
import { useLatest } from "../sensors/live";
import { titleOf, useSensors } from "../sensors/queries";
import { AssetDownloads } from "./AssetDownloads";
import { AssetFacts, kindOf } from "./AssetFacts";
import { useAssets, useStructure, type Structure } from "./queries";

export default function AssetPage({ id }: { id: string }) {
  const { project } = useProject();
  const [assets, layers, structure] = [useAssets(), useLayers(), useStructure(id)];
  useLiveUpdates(project);
  const absent = (
    <div className="centred">
      <FolderX />
      <p>This structure is not in the project. It may have been deleted.</p>
    </div>
  );
  return (
    <>
      <header className="top-bar">
        <Brand />
        <Link className="crumb clipped" href={`/projects/${project.id}`}>
          {project.name}
        </Link>
        <span className="grow" />
        <AccountMenu />
      </header>
      <main className="page">
        <Loaded query={assets}>
          {() => <Loaded query={layers}>{() => (structure ? <Known {...structure} /> : absent)}</Loaded>}
        </Loaded>
      </main>
    </>
  );
}

function Known({ asset, layer }: Structure) {
  const [{ project }, { data: all = [] }] = [useProject(), useSensors()];
  const sensors = all.filter((sensor) => sensor.asset === asset.id);
  return (
    <>
      <title>{`${asset.name} · Lithospan`}</title>
      <div className="row wrap">
        <div className="grow">
          <div className="muted">{kindOf(asset)}</div>
          <h1>{asset.name}</h1>
        </div>
        {sensors.length > 0 && (
          <Link className="button" href={`/projects/${project.id}/assets/${asset.id}/dashboard`}>
            <Gauge aria-hidden /> Dashboard
          </Link>
        )}
        <Link className="button primary" href={linkTo(project.id, { kind: "asset", id: asset.id })}>
          <Box aria-hidden /> Show in the scene
        </Link>
      </div>
      <div className="lead">
        <img
          className="card picture"
          alt=""
          src={`/api/v1/projects/${project.id}/layers/${layer.id}/picture/`}
        />
        <section className="card stack">
          <h2>Facts</h2>
          <AssetFacts asset={asset} />
          <AssetDownloads asset={asset} layer={layer} />
          <Tray />
        </section>
      </div>
      <section className="card stack">
        <h2>Sensors</h2>
        {!sensors.length && (
          <p className="muted">None sits on it. In the scene, select a sensor and place it.</p>
        )}
        <div className="sideways" hidden={!sensors.length}>
          <table className="table" aria-label="Sensors">
            <thead>
              <tr>
                <th>Sensor</th>
                <th>Measures</th>
                <th className="number">Latest</th>
                <th>State</th>
              </tr>
            </thead>
            <tbody>
              {sensors.map((sensor) => (
                <SensorLine key={sensor.id} sensor={sensor} />
              ))}
            </tbody>
          </table>
        </div>
      </section>
      <Versions id={asset.id} />
    </>
  );
}

function SensorLine({ sensor }: { sensor: Sensor }) {
  const [{ project }, latest] = [useProject(), useLatest(sensor)];
  const severity = useSeverities().get(sensor.id);
  const quiet = latest ? `Quiet since ${moment(latest.time, project.time_zone)}` : "No readings";
  return (
    <tr>
      <th>
        <Link href={linkTo(project.id, { kind: "sensor", id: sensor.id })}>{titleOf(sensor)}</Link>
      </th>
      <td>{titled(sensor.kind)}</td>
      <td className="number">{latest ? measured(latest.value, sensor.unit, 3) : MISSING}</td>
      <td>
        <span className="row">
          {severity && (
            <>
              <AlarmMark severity={severity} /> {titled(severity)} ·
            </>
          )}
          <span className={`dot ${latest?.isFresh ? "on" : ""}`} /> {latest?.isFresh ? "Live" : quiet}
        </span>
      </td>
    </tr>
  );
}

function Versions({ id }: { id: string }) {
  const { project, row } = useProject();
  const query = useQuery({
    queryKey: [project.id, "asset", id, "versions"],
    queryFn: () => answer(api.GET("/api/v1/projects/{project_id}/assets/{id}/versions/", row(id))),
  });
  return (
    <section className="card stack" aria-label="Model versions">
      <h2>Model versions</h2>
      <Loaded query={query}>
        {(versions) => (
          <ol className="list">
            {versions.map(({ number, created_at, created_by, element_count, uploads, files }) => (
              <li key={number} className="row wrap version">
                <div className="grow">
                  <strong>Version {number}</strong> {files.is_current && <span className="badge">Shown</span>}
                  <div className="small muted">
                    {[`${fixed(element_count)} elements`, moment(created_at, project.time_zone), created_by]
                      .filter(Boolean)
                      .join(" · ")}
                  </div>
                </div>
                {uploads.map((upload) => (
                  <a
                    key={upload.id}
                    href={`/api/v1/projects/${project.id}/uploads/${upload.id}/file/`}
                    download
                  >
                    {upload.name}
                  </a>
                ))}
                {files.downloads.map(({ format, url }) => (
                  <a key={url} href={url} download>
                    {FORMATS[format] ?? format}
                  </a>
                ))}
              </li>
            ))}
          </ol>
        )}
      </Loaded>
    </section>
  );
}
