import { Route, Router } from "wouter";
import { useHashLocation } from "wouter/use-hash-location";
import { Toasts } from "../ui/Toasts";
import { Shortcomings } from "./Banners";
import { useGps } from "./gps";
import { HolePage } from "./HolePage";
import { useLogs } from "./logs";
import { Projects } from "./Projects";
import { SignIn } from "./SignIn";
import { SitePage } from "./SitePage";
import { useDevice, type Site } from "./store";

export function FieldApp() {
  const [user, sites] = [useDevice((device) => device.user), useDevice((device) => device.sites)];
  return (
    <Router hook={useHashLocation}>
      {user ? (
        <Route path="/:project?/:log?/:open?">
          {({ project, log, open }) => {
            const site = sites.find(({ id }) => id === project);
            return site ? <OnSite site={site} logId={log} open={open} /> : <Projects />;
          }}
        </Route>
      ) : (
        <main className="sheet stack">
          <h1>Lithospan Field</h1>
          <Shortcomings />
          <SignIn />
        </main>
      )}
      <Toasts />
    </Router>
  );
}

function OnSite({ site, logId, open }: { site: Site; logId?: string; open?: string }) {
  const onSite = { site, logs: useLogs(site), fix: useGps() };
  const log = onSite.logs.find(({ id }) => id === logId);
  return log ? <HolePage {...onSite} log={log} open={open} /> : <SitePage {...onSite} />;
}
