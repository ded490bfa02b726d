import { useLocation } from "wouter";
import { answer, api } from "../../api/client";
import { Field, Form } from "../../ui/Form";
import { Gate } from "./Gate";
import { NewPassword, newPassword } from "./NewPassword";
import { enter } from "./session";

export function Setup() {
  const [, navigate] = useLocation();
  async function create(text: (name: string) => string) {
    const body = { code: text("code").trim(), username: text("username"), password: newPassword(text) };
    enter(await answer(api.POST("/api/v1/setup/", { body })));
    navigate("/", { replace: true });
  }
  return (
    <Gate title="Create the first administrator">
      <Form submit="Create and sign in" onSubmit={create}>
        <Field
          name="code"
          label="Set-up code"
          hint="It ends the link that the server printed when it started."
          defaultValue={location.hash.slice(1)}
          required
        />
        <Field name="username" label="User name" autoComplete="username" autoCapitalize="none" required />
        <NewPassword label="Password" />
      </Form>
    </Gate>
  );
}
