import { useState } from "react";
import { useLocation } from "wouter";
import { answer, api } from "../../api/client";
import { Button } from "../../ui/Button";
import { Field, Form } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import { Secret } from "../../ui/Secret";
import { SignInForm } from "../../ui/SignInForm";
import { Gate } from "./Gate";
import { NewPassword, newPassword } from "./NewPassword";
import { enter, useSession } from "./session";

const codeInLink = () => location.hash.slice(1);

/** Where an invitation leads. */
export function Join() {
  const [{ user }, [hasAccount, setHasAccount]] = [useSession(), useState(false)];
  async function join(text: (name: string) => string) {
    const account = user ? {} : { username: text("username"), password: newPassword(text) };
    const { project } = await answer(api.POST("/api/v1/join/", { body: { code: codeInLink(), ...account } }));
    location.replace(`/projects/${project}`);
  }
  if (hasAccount && !user) {
    return (
      <Gate title="Sign in to join">
        <SignInForm onDone={enter} />
      </Gate>
    );
  }
  return (
    <Gate title="Join a project">
      <Form submit={user ? `Join as ${user.username}` : "Create my account and join"} onSubmit={join}>
        {!user && (
          <>
            <Field name="username" label="User name" autoComplete="username" autoCapitalize="none" required />
            <NewPassword label="Password" />
          </>
        )}
      </Form>
      {!user && (
        <Button look="quiet" onClick={() => setHasAccount(true)}>
          I have an account
        </Button>
      )}
    </Gate>
  );
}

/** Where a link for a new password leads. */
export function Reset() {
  const [, navigate] = useLocation();
  async function reset(text: (name: string) => string) {
    const body = { code: codeInLink(), password: newPassword(text) };
    enter(await answer(api.POST("/api/v1/password/reset/", { body })));
    navigate("/", { replace: true });
  }
  return (
    <Gate title="Choose a new password">
      <Form submit="Save and sign in" onSubmit={reset}>
        <NewPassword label="New password" />
      </Form>
    </Gate>
  );
}

export function Forgotten() {
  const [{ has_mail }, [isAsked, setAsked]] = [useSession(), useState(false)];
  if (!has_mail) return <p>This site sends no e-mail. Ask an administrator for a link to a new password.</p>;
  if (isAsked) {
    return (
      <Notice severity="info">
        If that account has an e-mail address, a link is on its way. If none comes, ask an administrator.
      </Notice>
    );
  }
  const ask = (username: string) => answer(api.POST("/api/v1/password/forgotten/", { body: { username } }));
  return (
    <Form submit="Send a link" onSubmit={(text) => ask(text("username")).then(() => setAsked(true))}>
      <Field name="username" label="User name or e-mail address" autoCapitalize="none" required />
    </Form>
  );
}

/** For administrators. */
export function ResetLink() {
  const [link, setLink] = useState("");
  async function make(username: string) {
    setLink((await answer(api.POST("/api/v1/password/link/", { body: { username } }))).link);
  }
  return (
    <Form submit="Make a link" onSubmit={(text) => make(text("username"))}>
      <Field name="username" label="User name" hint="The link works once, for a day." required />
      <Secret noun="link" text={link} />
    </Form>
  );
}
