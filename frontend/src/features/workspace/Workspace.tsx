import "./workspace.css";
import "./tools.css";
import { useEffect, useState } from "react";
import { BoreholeTable } from "../boreholes/BoreholeTable";
import { Review } from "../boreholes/Review";
import { ColourLegend } from "../elements/ColourLegend";
import { useLooking } from "../elements/marks";
import { Results } from "../elements/Results";
import { DropZone } from "../imports/AddFiles";
import { Tray } from "../imports/Tray";
import { useProject } from "../project/context";
import { useFaults } from "../project/faults";
import { useLiveUpdates } from "../project/useLiveUpdates";
import { select, useView } from "../project/view";
import { ChartDrawer } from "../sensors/ChartDrawer";
import { useAddress } from "../views/useAddress";
import { Notices } from "./Notices";
import { Panes } from "./Panes";
import { Navigation, SceneTools } from "./SceneTools";
import { Selected } from "./Selected";
import { SidePanel } from "./SidePanel";
import { StatusBar } from "./StatusBar";
import { TopBar } from "./TopBar";
import { Welcome } from "./Welcome";

const PHONE = matchMedia("(max-width: 759px)");
const DESK = matchMedia("(min-width: 1000px)");

export default function Workspace() {
  useEffect(() => () => useFaults.setState(useFaults.getInitialState(), true), []);
  return useAddress() && <Open />;
}

function Open() {
  const { project } = useProject();
  const isConnected = useLiveUpdates(project);
  const [hasPanel, setPanel] = useState(DESK.matches);

  // On a phone the list covers the scene, so it makes way for whatever is chosen from it.
  useEffect(() => {
    const makeWay = (isChosen: unknown) => void (PHONE.matches && isChosen && setPanel(false));
    const stops = [
      useView.subscribe((view, old) =>
        makeWay(
          view.selection !== old.selection || view.focus !== old.focus || view.hasTable !== old.hasTable,
        ),
      ),
      useLooking.subscribe((now, old) =>
        makeWay(now.conditions !== old.conditions || now.colouring !== old.colouring),
      ),
    ];
    return () => stops.forEach((stop) => stop());
  }, []);

  useEffect(() => {
    function onKey({ key, target, defaultPrevented }: KeyboardEvent) {
      if (
        key === "Escape" &&
        !defaultPrevented &&
        !(target as Element).closest("dialog, form, input, select")
      )
        select(null);
    }
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);

  return (
    <div className="workspace">
      <title>{`${project.name} · Lithospan`}</title>
      <TopBar isConnected={isConnected} />
      <SidePanel isOpen={hasPanel} />
      <main>
        <div className="overlay">
          <SceneTools hasPanel={hasPanel} onPanel={setPanel} />
          <Navigation />
          <Welcome />
          <ColourLegend />
          <Tray />
          <Notices isConnected={isConnected} />
          <Selected />
          <ChartDrawer />
          <BoreholeTable />
          <Results />
          <Review />
        </div>
        <Panes />
        <StatusBar />
      </main>
      <DropZone />
    </div>
  );
}
