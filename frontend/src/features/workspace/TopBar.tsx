import { FolderOpen, History as HistoryIcon, Settings, Users } from "lucide-react";
import { useLocation } from "wouter";
import { answer, api } from "../../api/client";
import type { ProjectValues } from "../../api/types";
import { Brand } from "../../ui/Brand";
import { DeleteButton } from "../../ui/DeleteButton";
import { DialogButton } from "../../ui/Dialog";
import { AccountMenu } from "../account/AccountMenu";
import { AddFiles } from "../imports/AddFiles";
import { Files } from "../imports/Files";
import { useProject } from "../project/context";
import { History } from "../project/History";
import { Members } from "../project/Members";
import { ProjectForm } from "../projects/ProjectForm";

const PROJECT = "/api/v1/projects/{project_id}/";

export function TopBar({ isConnected }: { isConnected: boolean }) {
  const { project, canEdit, canManage, path, change } = useProject();
  const [, navigate] = useLocation();
  const save = (body: ProjectValues) => change("project", api.PATCH(PROJECT, { params: { path }, body }));
  const remove = () => answer(api.DELETE(PROJECT, { params: { path } })).then(() => navigate("/"));
  return (
    <header className="top-bar">
      <Brand />
      <h1 className="clipped">{project.name}</h1>
      {project.is_sample && <span className="badge">Synthetic sample</span>}
      <span className="grow" />
      <span className="connection row small muted" role="status">
        <span className={`dot ${isConnected ? "on" : ""}`} />
        <span>{isConnected ? "Connected" : "Connecting…"}</span>
      </span>
      {canEdit && <AddFiles label="Add files" />}
      <DialogButton iconOnly wide icon={FolderOpen} label="Imports and reports">
        {() => <Files />}
      </DialogButton>
      <DialogButton iconOnly wide icon={HistoryIcon} label="History">
        {() => <History />}
      </DialogButton>
      <DialogButton iconOnly icon={Users} label="Members">
        {() => <Members />}
      </DialogButton>
      {canManage && (
        <DialogButton iconOnly icon={Settings} label="Project settings">
          {(close) => (
            <>
              <ProjectForm project={project} onSave={(values) => save(values).then(close)} />
              <div className="beside-actions">
                <DeleteButton what={project.name} onDelete={remove} />
              </div>
            </>
          )}
        </DialogButton>
      )}
      <AccountMenu />
    </header>
  );
}
