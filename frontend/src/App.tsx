import { lazy, Suspense } from "react";
import { Route, Switch } from "wouter";
import { Join, Reset } from "./features/account/Links";
import { useSessionQuery } from "./features/account/session";
import { Setup } from "./features/account/Setup";
import { Expired, SignIn } from "./features/account/SignIn";
import { OpenProject } from "./features/project/OpenProject";
import { ProjectsPage } from "./features/projects/ProjectsPage";
import { Fault } from "./ui/Fault";
import { Loaded, Waiting } from "./ui/Loaded";
import { Toasts } from "./ui/Toasts";

const Workspace = lazy(() => import("./features/workspace/Workspace"));
const AssetPage = lazy(() => import("./features/structures/AssetPage"));
const Dashboard = lazy(() => import("./features/dashboard/Dashboard"));

export function App() {
  const session = useSessionQuery();
  return (
    <Fault>
      <Loaded query={session}>
        {({ user, needs_administrator, has_users }) => (
          <Suspense fallback={<Waiting />}>
            <Switch>
              <Route path="/join" component={Join} />
              <Route path="/reset" component={Reset} />
              {needs_administrator && <Route path={has_users ? "/setup" : "*"} component={Setup} />}
              {!user && <Route component={SignIn} />}
              {["/projects/:id/dashboard", "/projects/:id/assets/:asset/dashboard"].map((path) => (
                <Route<{ id: string; asset?: string }> key={path} path={path}>
                  {({ id, asset }) => (
                    <OpenProject key={`${id}/${asset}/dashboard`} id={id}>
                      <Dashboard assetId={asset} />
                    </OpenProject>
                  )}
                </Route>
              ))}
              <Route path="/projects/:id/assets/:asset">
                {({ id, asset }) => (
                  <OpenProject key={`${id}/${asset}`} id={id}>
                    <AssetPage id={asset} />
                  </OpenProject>
                )}
              </Route>
              <Route path="/projects/:id">
                {({ id }) => (
                  <OpenProject key={id} id={id}>
                    <Workspace />
                  </OpenProject>
                )}
              </Route>
              <Route component={ProjectsPage} />
            </Switch>
            <Expired />
          </Suspense>
        )}
      </Loaded>
      <Toasts />
    </Fault>
  );
}
