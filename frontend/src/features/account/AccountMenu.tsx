import "./account.css";
import { BookOpen, CircleUser, KeyRound, LifeBuoy, Lock, LogOut, Moon, Shield, Sun } from "lucide-react";
import { answer, api } from "../../api/client";
import { Button } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { Field, Form } from "../../ui/Form";
import { Menu } from "../../ui/Menu";
import { setTheme, useTheme } from "../../ui/theme";
import { attempt } from "../../ui/Toasts";
import { ResetLink } from "./Links";
import { NewPassword, newPassword } from "./NewPassword";
import { signOut, useSession } from "./session";
import { Tokens } from "./Tokens";

async function changePassword(text: (name: string) => string) {
  const body = { old_password: text("old_password"), password: newPassword(text) };
  await answer(api.POST("/api/v1/password/", { body }));
}

export function AccountMenu() {
  const { user } = useSession();
  const isDark = useTheme() === "dark";
  return (
    <Menu label="Account" icon={CircleUser}>
      <h3 className="menu-heading clipped">{user?.name || user?.username}</h3>
      <Button look="quiet" icon={isDark ? Sun : Moon} onClick={() => setTheme(isDark ? "light" : "dark")}>
        {isDark ? "Light theme" : "Dark theme"}
      </Button>
      <DialogButton look="quiet" icon={Lock} label="Change password">
        {(close) => (
          <Form submit="Change" onSubmit={(text) => changePassword(text).then(close)}>
            <Field
              name="old_password"
              label="Present password"
              type="password"
              autoComplete="current-password"
              required
            />
            <NewPassword label="New password" />
          </Form>
        )}
      </DialogButton>
      <DialogButton look="quiet" icon={KeyRound} label="API tokens">
        {() => <Tokens />}
      </DialogButton>
      <a className="button quiet" href="/api/v1/docs/">
        <BookOpen aria-hidden /> API reference
      </a>
      {user?.is_administrator && (
        <>
          <DialogButton look="quiet" icon={LifeBuoy} label="Reset a user's password">
            {() => <ResetLink />}
          </DialogButton>
          <a className="button quiet" href="/admin/">
            <Shield aria-hidden /> Administration
          </a>
        </>
      )}
      <Button look="quiet" icon={LogOut} onClick={() => attempt(signOut())}>
        Sign out
      </Button>
    </Menu>
  );
}
