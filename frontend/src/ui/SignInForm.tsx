import { answer, api } from "../api/client";
import type { Session } from "../api/types";
import { Field, Form } from "./Form";

export function SignInForm({ name, onDone }: { name?: string; onDone(session: Session): void }) {
  async function signIn(text: (name: string) => string) {
    const body = { username: text("username"), password: text("password") };
    // For the cookie that guards the next request, which may have run out too.
    await answer(api.GET("/api/v1/session/"));
    onDone(await answer(api.POST("/api/v1/session/", { body })));
  }
  return (
    <Form submit="Sign in" onSubmit={signIn}>
      <Field
        name="username"
        label="User name"
        defaultValue={name}
        autoComplete="username"
        autoCapitalize="none"
        autoFocus
        required
      />
      <Field name="password" label="Password" type="password" autoComplete="current-password" required />
    </Form>
  );
}
