import "./projects.css";
import { useQuery } from "@tanstack/react-query";
import { FolderPlus, Plus, Trash2 } from "lucide-react";
import { lazy, Suspense, useMemo } from "react";
import { Link, useLocation } from "wouter";
import { cache } from "../../api/cache";
import { allPages, answer, api } from "../../api/client";
import type { ProjectValues, Summary } from "../../api/types";
import type { Dot } from "../../map/PlanMap";
import { Brand } from "../../ui/Brand";
import { DialogButton } from "../../ui/Dialog";
import { ago } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { AccountMenu } from "../account/AccountMenu";
import { useStreets } from "../account/session";
import { AlarmMark } from "../alarms/AlarmMark";
import { DeletedList } from "../project/Deleted";
import { whatHappened } from "../project/events";
import { linkTo } from "../project/links";
import { ProjectCard } from "./ProjectCard";
import { ProjectForm } from "./ProjectForm";

const PlanMap = lazy(() => import("../../map/PlanMap"));

const REFRESH_MS = 30_000;
const MOST_EVENTS = 7;

export function ProjectsPage() {
  const [, navigate] = useLocation();
  const projects = useQuery({
    queryKey: ["projects"],
    queryFn: () => allPages((query) => api.GET("/api/v1/overview/", { params: { query } })),
    refetchInterval: REFRESH_MS,
  });
  async function create(body: ProjectValues) {
    navigate(`/projects/${(await answer(api.POST("/api/v1/projects/", { body }))).id}`);
  }
  return (
    <>
      <title>Projects · Lithospan</title>
      <header className="top-bar">
        <Brand />
        <span className="grow" />
        <AccountMenu />
      </header>
      <main className="page projects">
        <div className="row">
          <h1 className="grow">Projects</h1>
          <DialogButton look="quiet" wide icon={Trash2} label="Recently deleted">
            {() => <DeletedProjects />}
          </DialogButton>
          <DialogButton look="primary" icon={Plus} label="New project">
            {() => <ProjectForm onSave={create} />}
          </DialogButton>
        </div>
        <Loaded query={projects}>
          {(rows) =>
            rows.length ? (
              <Projects rows={rows} />
            ) : (
              <div className="card centred">
                <FolderPlus />
                <h2>No projects yet</h2>
                <p>
                  Create one and drop boreholes, IFC models and readings on it, or ask an owner to add you to
                  theirs.
                </p>
              </div>
            )
          }
        </Loaded>
      </main>
    </>
  );
}

function DeletedProjects() {
  const deleted = useQuery({
    queryKey: ["projects", "deleted"],
    queryFn: () => allPages((query) => api.GET("/api/v1/deleted-projects/", { params: { query } })),
    gcTime: 0,
  });
  async function restore(id: string) {
    await answer(api.POST("/api/v1/deleted-projects/{id}/restore/", { params: { path: { id } } }));
    await cache.invalidateQueries();
  }
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  return <DeletedList query={deleted} zone={zone} onRestore={restore} />;
}

function Projects({ rows }: { rows: Summary[] }) {
  const latest = ({ activity }: Summary) => Date.parse(activity[0]?.at ?? "") || 0;
  return (
    <div className="overview">
      <ul>
        {rows
          .toSorted((a, b) => latest(b) - latest(a))
          .map((row) => (
            <ProjectCard key={row.project.id} {...row} />
          ))}
      </ul>
      <div className="stack">
        <Alarms rows={rows} />
        <Places rows={rows} />
        <Activity rows={rows} />
      </div>
    </div>
  );
}

function Alarms({ rows }: { rows: Summary[] }) {
  const open = rows.flatMap(({ project, alarms }) => alarms.map((alarm) => ({ project, alarm })));
  if (!open.length) return null;
  return (
    <section className="card stack tight" aria-label="Open alarms">
      <h2>Open alarms</h2>
      <ul className="list">
        {open.map(({ project, alarm }) => (
          <li key={alarm.id} className="row">
            <AlarmMark {...alarm} />
            <div className="grow">
              <Link href={linkTo(project.id, { kind: "sensor", id: alarm.sensor, alarm: alarm.id })}>
                {alarm.title}
              </Link>
              <div className="small muted">
                {[
                  project.name,
                  ago(alarm.raised_at),
                  alarm.acknowledged_by && `seen by ${alarm.acknowledged_by}`,
                ]
                  .filter(Boolean)
                  .join(" · ")}
              </div>
            </div>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Places({ rows }: { rows: Summary[] }) {
  const [[, navigate], streets] = [useLocation(), useStreets()];
  // As text, so that new counts do not undo a look around the map.
  const places = JSON.stringify(
    rows.flatMap(({ project: { id, name }, location }) => {
      const [longitude, latitude] = location?.coordinates ?? [];
      return location ? { id, name, longitude, latitude } : [];
    }),
  );
  const dots = useMemo(() => JSON.parse(places) as Dot[], [places]);
  if (!dots.length) return null;
  return (
    <Suspense fallback={<div className="card plan-map" />}>
      <PlanMap
        label="Map of the projects"
        baseMap={streets}
        dots={dots}
        maxZoom={streets ? 11 : 5}
        onPick={(id) => navigate(`/projects/${id}`)}
      />
    </Suspense>
  );
}

function Activity({ rows }: { rows: Summary[] }) {
  const events = rows.flatMap(({ project, activity }) => activity.map((event) => ({ project, event })));
  events.sort((a, b) => Date.parse(b.event.at) - Date.parse(a.event.at));
  return (
    <section className="card stack tight" aria-label="Recent activity">
      <h2>Recent activity</h2>
      <ol className="list">
        {events.slice(0, MOST_EVENTS).map(({ project, event }) => (
          <li key={`${project.id} ${event.number}`}>
            <div className="clipped">
              {event.title} <span className="muted">{whatHappened(event)}</span>
            </div>
            <div className="small muted clipped">
              {[project.name, event.actor, ago(event.at)].filter(Boolean).join(" · ")}
            </div>
          </li>
        ))}
      </ol>
    </section>
  );
}
