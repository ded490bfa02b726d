import { answer, api } from "../../api/client";
import { Field, Form } from "../../ui/Form";
import { Gate } from "./Gate";
import { enter } from "./session";

export function SignIn() {
  async function signIn(text: (name: string) => string) {
    const body = { username: text("username"), password: text("password") };
    enter(await answer(api.POST("/api/v1/session/", { body })));
  }
  return (
    <Gate title="Sign in">
      <Form submit="Sign in" onSubmit={signIn}>
        <Field
          name="username"
          label="User name"
          autoComplete="username"
          autoCapitalize="none"
          autoFocus
          required
        />
        <Field name="password" label="Password" type="password" autoComplete="current-password" required />
      </Form>
    </Gate>
  );
}
