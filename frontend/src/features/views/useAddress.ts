import { useEffect, useLayoutEffect, useState } from "react";
import { attempt } from "../../ui/Toasts";
import { describeView, isStep, showView, STORES } from "./address";

// Safari allows a hundred changes of address in ten seconds.
const SETTLE_MS = 200;

export function openView(description: string): void {
  if (showView(description).length) {
    attempt(
      Promise.reject(
        new Error("Part of this link could not be read, and is left out. Was all of it copied?"),
      ),
    );
  }
}

/** Keeps the address and the view in step. Returns whether the first has been read. */
export function useAddress(): boolean {
  const [isRead, setRead] = useState(false);
  useLayoutEffect(() => {
    const page = location.pathname;
    let [known, timer] = ["", undefined as ReturnType<typeof setTimeout> | undefined];

    function read(): void {
      if (location.pathname !== page) return;
      openView(location.hash.slice(1));
      known = describeView();
      setRead(true);
    }

    function write(): void {
      const now = describeView();
      if (location.pathname !== page || now === known) return;
      history[isStep(known, now) ? "pushState" : "replaceState"](null, "", `#${now}`);
      known = now;
    }

    read();
    addEventListener("popstate", read);
    const stops = STORES.map((store) =>
      store.subscribe(() => {
        clearTimeout(timer);
        timer = setTimeout(write, SETTLE_MS);
      }),
    );
    return () => {
      removeEventListener("popstate", read);
      stops.forEach((stop) => stop());
      clearTimeout(timer);
    };
  }, []);
  // After the scene has gone, which must not draw a project with another's view.
  useEffect(() => () => STORES.forEach((store) => store.setState(store.getInitialState())), []);
  return isRead;
}
