import {
  FolderCog,
  FolderOpen,
  Gauge,
  History as HistoryIcon,
  Router,
  Send,
  Settings,
  Share2,
  Siren,
  Tablet,
  Trash2,
  Users,
} from "lucide-react";
import { Link, useLocation } from "wouter";
import { answer, api } from "../../api/client";
import type { ProjectValues } from "../../api/types";
import { Brand } from "../../ui/Brand";
import { DeleteButton } from "../../ui/DeleteButton";
import { DialogButton } from "../../ui/Dialog";
import { Menu } from "../../ui/Menu";
import { AccountMenu } from "../account/AccountMenu";
import { AlarmHistory } from "../alarms/AlarmHistory";
import { Recipients } from "../alarms/Recipients";
import { FieldSetup } from "../drafts/FieldSetup";
import { AddFiles } from "../imports/AddFiles";
import { Files } from "../imports/Files";
import { useProject } from "../project/context";
import { Deleted } from "../project/Deleted";
import { History } from "../project/History";
import { Members } from "../project/Members";
import { Sharing } from "../project/Sharing";
import { ProjectForm } from "../projects/ProjectForm";
import { Devices } from "../sensors/Devices";
import { Search } from "./Search";

const PROJECT = "/api/v1/projects/{project_id}/";

export function TopBar({ isConnected }: { isConnected: boolean }) {
  const { project, canEdit, canManage, path, change } = useProject();
  const [, navigate] = useLocation();
  const save = (body: ProjectValues) => change("project", api.PATCH(PROJECT, { params: { path }, body }));
  const remove = () => answer(api.DELETE(PROJECT, { params: { path } })).then(() => navigate("/"));
  return (
    <header className="top-bar">
      <Brand />
      <h1 className="crumb clipped">{project.name}</h1>
      {project.is_sample && <span className="badge">Synthetic sample</span>}
      <Search />
      <span className="connection row small muted" role="status">
        <span className={`dot ${isConnected ? "on" : ""}`} />
        <span>{isConnected ? "Connected" : "Connecting…"}</span>
      </span>
      {canEdit && <AddFiles label="Add files" />}
      <Menu isNamed label="Project" icon={FolderCog}>
        <Link className="button quiet" href={`/projects/${project.id}/dashboard`}>
          <Gauge aria-hidden /> Dashboard
        </Link>
        <DialogButton look="quiet" wide icon={FolderOpen} label="Imports and reports">
          {() => <Files />}
        </DialogButton>
        <DialogButton look="quiet" wide icon={HistoryIcon} label="History">
          {() => <History />}
        </DialogButton>
        {canEdit && (
          <DialogButton look="quiet" wide icon={Trash2} label="Recently deleted">
            {() => <Deleted />}
          </DialogButton>
        )}
        <DialogButton look="quiet" wide icon={Share2} label="Use elsewhere">
          {() => <Sharing />}
        </DialogButton>
        <DialogButton look="quiet" wide icon={Siren} label="Alarms">
          {(close) => <AlarmHistory onChoose={close} />}
        </DialogButton>
        <DialogButton look="quiet" wide icon={Tablet} label="Field app">
          {(close) => <FieldSetup onDone={close} />}
        </DialogButton>
        {canManage && (
          <>
            <DialogButton look="quiet" wide icon={Send} label="Notifications">
              {() => <Recipients />}
            </DialogButton>
            <DialogButton look="quiet" wide icon={Router} label="Loggers">
              {() => <Devices />}
            </DialogButton>
          </>
        )}
        <DialogButton look="quiet" icon={Users} label="Members">
          {() => <Members />}
        </DialogButton>
        {canManage && (
          <DialogButton look="quiet" icon={Settings} label="Project settings">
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
      </Menu>
      <AccountMenu />
    </header>
  );
}
