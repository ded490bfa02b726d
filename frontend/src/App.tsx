import { lazy, Suspense } from "react";
import { Route, Switch } from "wouter";
import { useSessionQuery } from "./features/account/session";
import { Setup } from "./features/account/Setup";
import { SignIn } from "./features/account/SignIn";
import { ProjectsPage } from "./features/projects/ProjectsPage";
import { Fault } from "./ui/Fault";
import { Loaded, Waiting } from "./ui/Loaded";
import { Toasts } from "./ui/Toasts";

// Cesium comes with it, and is most of the bundle.
const Workspace = lazy(() => import("./features/workspace/Workspace"));

export function App() {
  const session = useSessionQuery();
  return (
    <Fault>
      <Loaded query={session}>
        {({ user, needs_administrator, has_users }) => (
          <Switch>
            {needs_administrator && <Route path={has_users ? "/setup" : "*"} component={Setup} />}
            {!user && <Route component={SignIn} />}
            <Route path="/projects/:id">
              {({ id }) => (
                <Suspense fallback={<Waiting />}>
                  <Workspace key={id} id={id} />
                </Suspense>
              )}
            </Route>
            <Route component={ProjectsPage} />
          </Switch>
        )}
      </Loaded>
      <Toasts />
    </Fault>
  );
}
