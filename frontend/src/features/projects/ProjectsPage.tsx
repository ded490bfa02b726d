import "./projects.css";
import { useQuery } from "@tanstack/react-query";
import { FolderPlus, Plus } from "lucide-react";
import { Link, useLocation } from "wouter";
import { allPages, answer, api } from "../../api/client";
import type { Project, ProjectValues } from "../../api/types";
import { Brand } from "../../ui/Brand";
import { DialogButton } from "../../ui/Dialog";
import { titled } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { AccountMenu } from "../account/AccountMenu";
import { ProjectForm } from "./ProjectForm";

export function ProjectsPage() {
  const [, navigate] = useLocation();
  const projects = useQuery({
    queryKey: ["projects"],
    queryFn: () => allPages((query) => api.GET("/api/v1/projects/", { params: { query } })),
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
      <main className="projects">
        <div className="row">
          <h1 className="grow">Projects</h1>
          <DialogButton look="primary" icon={Plus} label="New project">
            {() => <ProjectForm onSave={create} />}
          </DialogButton>
        </div>
        <Loaded query={projects}>
          {(rows) =>
            rows.length ? (
              <ul>
                {rows.map((project) => (
                  <ProjectCard key={project.id} project={project} />
                ))}
              </ul>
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

function ProjectCard({ project }: { project: Project }) {
  return (
    <li>
      <Link href={`/projects/${project.id}`} className="card stack">
        <h2 className="clipped">{project.name}</h2>
        <p className="muted grow">{project.description}</p>
        <div className="row">
          {project.is_sample && <span className="badge">Synthetic sample</span>}
          <span className="badge">{titled(project.role)}</span>
          <span className="small muted clipped">{project.crs_name}</span>
        </div>
      </Link>
    </li>
  );
}
