import { SignInForm } from "../ui/SignInForm";
import { attempt } from "../ui/Toasts";
import { openFor } from "./store";
import { sync } from "./syncing";

/** Whoever signs in gets their own work, and nobody else's. */
export function SignIn({ name }: { name?: string }) {
  return <SignInForm name={name} onDone={({ user }) => attempt(openFor(user?.username ?? "").then(sync))} />;
}
