import { X } from "lucide-react";
import { create } from "zustand";
import { IconButton } from "./Button";
import { Notice } from "./Notice";

const useMessage = create<string>(() => "");

/** Runs an action that has no form of its own, and shows why if it fails. */
export function attempt(action: Promise<unknown>): void {
  action.catch((error: Error) => useMessage.setState(error.message, true));
}

export function Toasts() {
  const message = useMessage();
  if (!message) return null;
  return (
    <div className="toasts floating">
      <Notice severity="error">
        <div className="row">
          <span className="grow">{message}</span>
          <IconButton icon={X} label="Dismiss" onClick={() => useMessage.setState("", true)} />
        </div>
      </Notice>
    </div>
  );
}
