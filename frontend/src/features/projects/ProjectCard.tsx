import { ImageOff } from "lucide-react";
import { Link } from "wouter";
import type { Summary } from "../../api/types";
import { ago, counted, fixed, titled } from "../../ui/format";
import { AlarmMark } from "../alarms/AlarmMark";

export function ProjectCard({ project, counts, alarms: [gravest], activity: [last], picture_url }: Summary) {
  const { structures, boreholes, strata, sensors, live_sensors: live } = counts;
  const held = [
    structures && counted(structures, "structure"),
    boreholes && counted(boreholes, "borehole"),
    strata && counted(strata, "stratum", "strata"),
  ].filter(Boolean);
  return (
    <li>
      <Link href={`/projects/${project.id}`} className="card project-card">
        <div className="picture">
          {picture_url ? <img alt="" src={picture_url} loading="lazy" /> : <ImageOff aria-hidden />}
          {project.is_sample && <span className="badge">Synthetic sample</span>}
        </div>
        <div className="stack tight grow">
          <div className="row">
            <h2 className="grow clipped">{project.name}</h2>
            <span className="badge">{titled(project.role)}</span>
          </div>
          <p className="muted description">{project.description}</p>
          <p className="grow">{held.join(" · ") || "Nothing to show yet"}</p>
          {gravest && (
            <strong className="row small">
              <AlarmMark {...gravest} /> {counted(counts.open_alarms, "open alarm")}
            </strong>
          )}
          <div className="row small">
            <span className={`dot ${!sensors ? "" : live === sensors ? "on" : "doubtful"}`} />
            <span className="grow">
              {sensors ? `${fixed(live)} of ${counted(sensors, "sensor")} live` : "No sensors"}
            </span>
            {last && <span className="muted">Changed {ago(last.at)}</span>}
          </div>
        </div>
      </Link>
    </li>
  );
}
