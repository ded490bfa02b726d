import "./workspace.css";
import { useQuery } from "@tanstack/react-query";
import { FolderX } from "lucide-react";
import { useEffect, useState } from "react";
import { Link } from "wouter";
import { cache } from "../../api/cache";
import { answer, api, ApiError } from "../../api/client";
import type { Project } from "../../api/types";
import { Loaded } from "../../ui/Loaded";
import { BoreholeTable } from "../boreholes/BoreholeTable";
import { Review } from "../boreholes/Review";
import { CorridorLayers } from "../corridors/CorridorLayers";
import { GroundLayers } from "../ground/GroundLayers";
import { DropZone } from "../imports/AddFiles";
import { Tray } from "../imports/Tray";
import { ProjectContext, useLayers } from "../project/context";
import { resetView, useView } from "../project/view";
import { ChartDrawer } from "../sensors/ChartDrawer";
import { SensorLayers } from "../sensors/SensorLayers";
import { StructureLayers } from "../structures/StructureLayers";
import { VoxelLayers } from "../voxels/VoxelLayers";
import { ProjectScene } from "./ProjectScene";
import { SceneTools } from "./SceneTools";
import { Selected } from "./Selected";
import { TopBar } from "./TopBar";
import { useLiveUpdates } from "./useLiveUpdates";
import { Welcome } from "./Welcome";

const NARROW = matchMedia("(max-width: 759px)");

export default function Workspace({ id }: { id: string }) {
  const query = useQuery({
    queryKey: [id, "project"],
    queryFn: () =>
      answer(api.GET("/api/v1/projects/{project_id}/", { params: { path: { project_id: id } } })),
  });
  useEffect(
    () => () => {
      resetView();
      // Nothing follows the project's events from here on, so what is cached would go stale.
      cache.removeQueries({ queryKey: [id] });
    },
    [id],
  );
  if (query.error instanceof ApiError && query.error.status === 404) {
    return (
      <main className="centred">
        <FolderX />
        <p>This project does not exist, or you are not a member of it.</p>
        <Link href="/">Go to your projects</Link>
      </main>
    );
  }
  return (
    <Loaded query={query}>
      {(project) => (
        <ProjectContext value={project}>
          <Open project={project} />
        </ProjectContext>
      )}
    </Loaded>
  );
}

function Open({ project }: { project: Project }) {
  const isConnected = useLiveUpdates(project);
  const layers = useLayers();
  const [hasPanel, setPanel] = useState(!NARROW.matches);
  // On a phone the list covers the scene, so it makes way for whatever is chosen from it.
  useEffect(
    () =>
      useView.subscribe((view, old) => {
        if (NARROW.matches && (view.selection !== old.selection || view.focus !== old.focus || view.hasTable))
          setPanel(false);
      }),
    [],
  );
  return (
    <div className="workspace">
      <title>{`${project.name} · Lithospan`}</title>
      <TopBar isConnected={isConnected} />
      <nav className="layers" aria-label="Layers" hidden={!hasPanel}>
        <Loaded query={layers}>
          {() => (
            <>
              <StructureLayers />
              <GroundLayers />
              <VoxelLayers />
              <CorridorLayers />
              <SensorLayers />
            </>
          )}
        </Loaded>
      </nav>
      <main>
        <ProjectScene />
        <div className="overlay">
          <SceneTools hasPanel={hasPanel} onPanel={setPanel} />
          <Welcome />
          <Tray />
          <Selected />
          <ChartDrawer />
          <BoreholeTable />
          <Review />
        </div>
      </main>
      <DropZone />
    </div>
  );
}
