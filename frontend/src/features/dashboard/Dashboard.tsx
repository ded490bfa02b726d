import "./dashboard.css";
import { Minimize, MonitorPlay, RadioTower } from "lucide-react";
import { lazy, Suspense, useEffect } from "react";
import { Link } from "wouter";
import { Brand } from "../../ui/Brand";
import { Button } from "../../ui/Button";
import { Fault } from "../../ui/Fault";
import { Loaded, Waiting } from "../../ui/Loaded";
import { AccountMenu } from "../account/AccountMenu";
import { useProject } from "../project/context";
import { useLiveUpdates } from "../project/useLiveUpdates";
import { select, useSelected } from "../project/view";
import { ChartDrawer } from "../sensors/ChartDrawer";
import { useSensors } from "../sensors/queries";
import { useAssets, useStructures } from "../structures/queries";
import { Condition } from "./Condition";
import { Tiles, useGravestFirst } from "./Tiles";
import { useWall } from "./wall";

const LiveModel = lazy(() => import("./LiveModel"));

/** Of one structure, or of all the project's sensors. */
export default function Dashboard({ assetId }: { assetId?: string }) {
  const { project } = useProject();
  const isConnected = useLiveUpdates(project);
  const [query, asset] = [useSensors(), useAssets().data?.find(({ id }) => id === assetId)];
  const sensors = (query.data ?? []).filter((each) => !assetId || each.asset === assetId);
  const structures = useStructures().filter(({ asset: { id } }) =>
    assetId ? id === assetId : sensors.some((each) => each.asset === id),
  );
  const turns = useGravestFirst(sensors);
  const [isWall, setWall] = useWall(turns);
  const [first, hasChoice] = [turns[0], useSelected("sensor") !== null];
  useEffect(() => void (first && !hasChoice && select({ kind: "sensor", id: first })), [first, hasChoice]);
  useEffect(() => () => select(null), []);
  const title = asset?.name ?? project.name;

  return (
    <div className={`dashboard ${isWall ? "wall" : ""}`}>
      <title>{`${title} · Dashboard · Lithospan`}</title>
      <header className="top-bar">
        <Brand />
        <Link className="crumb clipped" href={`/projects/${project.id}`}>
          {project.name}
        </Link>
        <h1 className="crumb clipped grow">{asset ? `Health of ${asset.name}` : "All sensors"}</h1>
        <Button icon={isWall ? Minimize : MonitorPlay} onClick={() => setWall(!isWall)}>
          {isWall ? "Leave" : "Wall screen"}
        </Button>
        {!isWall && <AccountMenu />}
      </header>
      <Loaded query={query}>
        {() =>
          sensors.length ? (
            <main>
              <Condition sensors={sensors} isConnected={isConnected} />
              {structures.length > 0 && (
                <div className="card model">
                  <Fault>
                    <Suspense fallback={<Waiting />}>
                      <LiveModel structures={structures} sensors={sensors} />
                    </Suspense>
                  </Fault>
                </div>
              )}
              <Tiles sensors={sensors} />
              <ChartDrawer />
            </main>
          ) : (
            <main className="centred">
              <RadioTower />
              <p>No sensor sits here yet. Add or place one in the scene, or drop a logger's file on it.</p>
              <Link href={`/projects/${project.id}`}>Go to the scene</Link>
            </main>
          )
        }
      </Loaded>
    </div>
  );
}
