import "../ui/tokens.css";
import "../ui/base.css";
import "../ui/controls.css";
import "../ui/surfaces.css";
import "./field.css";
import { createRoot } from "react-dom/client";
import { answer, api } from "../api/client";
import { Fault } from "../ui/Fault";
import { FieldApp } from "./FieldApp";
import { lastUser, openFor } from "./store";
import { keepSyncing } from "./syncing";

const root = createRoot(document.getElementById("root") as HTMLElement);

function say(words: string): void {
  root.render(<p className="centred">{words}</p>);
}

async function start(): Promise<void> {
  const signedIn = async () => (await answer(api.GET("/api/v1/session/")).catch(() => null))?.user?.username;
  keepSyncing();
  try {
    await openFor(lastUser() || (await signedIn()) || "");
  } catch {
    return say(
      "This browser does not let the app keep anything. Leave private browsing, or allow site data.",
    );
  }
  root.render(
    <Fault>
      <FieldApp />
    </Fault>,
  );
}

if (isSecureContext) {
  void navigator.serviceWorker?.register("/field/worker.js").catch(() => null);
  // Each tab has the outbox in memory, so only the newest may write to it.
  navigator.locks
    .request("lithospan-field", { steal: true }, () => start().then(() => new Promise(() => null)))
    .catch(() => {
      say("The app is now open in another tab. Load this page again to go on here.");
      void openFor("", false);
    });
} else void start();
