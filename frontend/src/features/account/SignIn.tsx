import { cache } from "../../api/cache";
import { useRefused } from "../../api/client";
import type { Session } from "../../api/types";
import { DialogButton } from "../../ui/Dialog";
import { Notice } from "../../ui/Notice";
import { SignInForm } from "../../ui/SignInForm";
import { Gate } from "./Gate";
import { Forgotten } from "./Links";
import { enter, useSession } from "./session";

export function SignIn() {
  return (
    <Gate title="Sign in">
      <SignInForm onDone={enter} />
      <DialogButton look="quiet" label="Forgotten password?" title="A new password">
        {() => <Forgotten />}
      </DialogButton>
    </Gate>
  );
}

/** Leaves the page as it is, with all that it has loaded and all that has been typed. */
export function Expired() {
  const [{ user }, isRefused] = [useSession(), useRefused()];
  if (!user || !isRefused) return null;
  function resume(session: Session): void {
    if (session.user?.username !== user?.username) return location.reload();
    useRefused.setState(false, true);
    void cache.invalidateQueries();
  }
  return (
    <div className="expired floating" role="alert">
      <Notice severity="warning">
        <div className="row wrap">
          <span className="grow">Your sign-in has ended. What you see may be out of date.</span>
          <DialogButton look="primary" label="Sign in again">
            {() => <SignInForm name={user.username} onDone={resume} />}
          </DialogButton>
        </div>
      </Notice>
    </div>
  );
}
