import { useEffect, useState } from "react";
import { refresh } from "../../api/cache";
import { follow, socketAddress } from "../../api/socket";
import type { Project, ProjectEvent } from "../../api/types";
import { forgetStreamed, receive } from "../sensors/live";

// An event outdates the queries of its own subject, and these.
const ALSO_OUTDATED: Record<string, string[]> = {
  membership: ["project"],
  borehole: ["unit", "coding_rules"],
  coding_rules: ["borehole", "unit"],
  ground_model: ["stratum", "ground_version"],
  asset: ["levels"],
  readings: ["sensor", "device"],
  sensor: ["alarm", "limit", "readings"],
};
// An import writes its events at once, and one fetch serves them all.
const GATHER_MS = 60;

/** Keeps the project's queries and readings current. Returns whether the socket is open. */
export function useLiveUpdates(project: Project): boolean {
  const [isConnected, setConnected] = useState(false);
  const [{ id, last_event: firstKnown }] = useState(project);

  useEffect(() => {
    const outdated = new Set<string>();
    let timer: ReturnType<typeof setTimeout> | undefined;
    let wasCut = false;

    function outdate(...subjects: string[]) {
      for (const subject of subjects) outdated.add(subject);
      clearTimeout(timer);
      timer = setTimeout(() => {
        for (const subject of outdated) void refresh(id, subject);
        outdated.clear();
      }, GATHER_MS);
    }
    function onEvent({ subject, verb }: ProjectEvent) {
      // A changed sensor may have another calibration.
      if ((subject === "readings" && verb === "deleted") || subject === "sensor") forgetStreamed();
      if (verb === "deleted" || verb === "restored") outdate("deleted");
      outdate("event", subject, ...(ALSO_OUTDATED[subject] ?? []));
    }

    const stop = follow(socketAddress(id), firstKnown, {
      onMessage(message) {
        if (message.type === "readings") receive(message);
        if (message.type === "event") onEvent(message);
        if (message.type === "ready") {
          // Events are made up for after a cut; readings are not.
          if (wasCut) outdate("project", "sensor", "readings");
          setConnected(true);
        }
      },
      onClose() {
        wasCut = true;
        setConnected(false);
        // The cause may be that the user has been signed out or removed.
        outdate("project");
      },
    });
    return () => {
      clearTimeout(timer);
      stop();
    };
  }, [id, firstKnown]);

  return isConnected;
}
