import { Field } from "../../ui/Form";

export function NewPassword({ label }: { label: string }) {
  const shared = { type: "password", autoComplete: "new-password", required: true };
  return (
    <>
      <Field name="password" label={label} hint="Ten characters or more." {...shared} />
      <Field name="repeated" label="Repeat it" {...shared} />
    </>
  );
}

export function newPassword(text: (name: string) => string): string {
  if (text("password") !== text("repeated")) throw new Error("The two passwords differ. Type them again.");
  return text("password");
}
