import { useEffect, useState } from "react";
import { Button } from "../ui/Button";
import { DialogButton } from "../ui/Dialog";
import { Notice } from "../ui/Notice";
import { attempt } from "../ui/Toasts";
import { STATES, type Log } from "./logs";
import { SignIn } from "./SignIn";
import { useDevice, type Site } from "./store";
import { useSync } from "./syncing";
import { saveUnsent } from "./transfers";

export function StateBadge({ log }: { log: Log }) {
  const words = log.state === "synced" && log.isApproved ? "Synced and approved" : STATES[log.state];
  return <span className={`badge ${log.state}`}>{words}</span>;
}

/** What keeps work from being saved or sent. */
export function Hindrances({ site }: { site: Site }) {
  const [{ fault, user }, hindrance] = [useDevice(), useSync().hindrances[site.id]];
  return (
    <>
      {fault && (
        <Notice severity="error">
          <strong>Your last entry was not saved.</strong> Free some storage on this device, and enter it
          again. ({fault})
        </Notice>
      )}
      {hindrance?.needsUser && (
        <Notice severity="warning">
          <div className="row wrap">
            <span className="grow">{hindrance.message}</span>
            {hindrance.needsSignIn ? (
              <DialogButton look="primary" label="Sign in again">
                {() => <SignIn name={user} />}
              </DialogButton>
            ) : (
              <Button onClick={() => attempt(saveUnsent(site))}>Save as a file</Button>
            )}
          </div>
        </Notice>
      )}
    </>
  );
}

/** What this browser cannot promise. */
export function Shortcomings() {
  const [isLasting, setLasting] = useState<boolean>();
  const [isKept, setKept] = useState(false);
  useEffect(() => {
    if (!isSecureContext) return;
    void navigator.storage.persist().then(setLasting);
    void navigator.serviceWorker?.ready.then(() => setKept(true));
  }, []);
  if (!isSecureContext) {
    return (
      <Notice severity="error">
        This site has no HTTPS, so the app cannot start offline or use GPS, and the browser may clear its
        storage. Keep this tab open until all is synced, and tell the administrator.
      </Notice>
    );
  }
  return (
    <>
      {!isKept && (
        <Notice severity="warning">The app cannot start offline yet. Stay connected until this goes.</Notice>
      )}
      {isLasting === false && (
        <Notice severity="warning">
          The browser may clear unsent work if storage runs low. Add the app to the home screen to prevent
          that.
        </Notice>
      )}
    </>
  );
}
