import { useQuery } from "@tanstack/react-query";
import { answer, api } from "../../api/client";
import type { Detector, Tracker } from "../../api/types";
import { DialogButton } from "../../ui/Dialog";
import { Facts } from "../../ui/Facts";
import { Form } from "../../ui/Form";
import { fixed, measured, MISSING, moment } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { useProject } from "../project/context";
import { useSensors } from "../sensors/queries";
import { DETECTORS, TRACKERS, useDetectors, useProgress, useTrackers } from "./queries";

const WINDOWS_SHOWN = 200;

/** The tracker or the detector that works a sensor's readings out, if one does. */
export function Origin({ sensorId }: { sensorId: string }) {
  const tracker = useTrackers().find(({ modes }) => modes.some(({ sensor }) => sensor === sensorId));
  const detector = useDetectors().find(({ score }) => score === sensorId);
  const follower = tracker ?? detector;
  return follower && <Follower follower={follower} sensorId={sensorId} />;
}

function Follower({ follower, sensorId }: { follower: Tracker | Detector; sensorId: string }) {
  const [{ project, canEdit, row, change }, { data: sensors = [] }] = [useProject(), useSensors()];
  useProgress();
  const codes = (ids: string[]) =>
    ids.map((id) => sensors.find((each) => each.id === id)?.code ?? "a deleted sensor").join(", ");
  const isTracker = "modes" in follower;
  const stop = () =>
    isTracker
      ? change("tracker", api.DELETE(`${TRACKERS}{id}/`, row(follower.id)))
      : change("detector", api.DELETE(`${DETECTORS}{id}/`, row(follower.id)));
  return (
    <section className="inset stack" aria-label="Origin">
      <p>
        {isTracker
          ? "A natural frequency, found anew in each window of vibration."
          : "Over 1, the readings are not what the weather explains. That marks a change, and does not tell its cause."}
      </p>
      {follower.remark && <Notice severity="warning">{follower.remark}</Notice>}
      <Facts
        facts={[
          ["From", codes(follower.sensors)],
          ["Explained by", isTracker ? "" : codes(follower.explain_by)],
          ["Learned until", isTracker ? "" : moment(follower.baseline_until, project.time_zone)],
          ["Has reached", follower.reached_at && moment(follower.reached_at, project.time_zone)],
        ]}
      />
      <div className="row wrap">
        {isTracker && (
          <DialogButton wide label="Damping and shape">
            {() => <Windows tracker={follower} sensorId={sensorId} />}
          </DialogButton>
        )}
        {canEdit && (
          <DialogButton look="danger" label="Stop" title={`Stop ${follower.name}?`}>
            {() => (
              <Form danger submit="Stop" onSubmit={stop}>
                <p>Its sensors stay, with the readings that they have.</p>
              </Form>
            )}
          </DialogButton>
        )}
      </div>
    </section>
  );
}

function Windows({ tracker, sensorId }: { tracker: Tracker; sensorId: string }) {
  const { project, row } = useProject();
  const params = { ...row(tracker.id).params, query: { limit: WINDOWS_SHOWN } };
  const query = useQuery({
    queryKey: [project.id, "tracker", tracker.id, "windows"],
    queryFn: () => answer(api.GET(`${TRACKERS}{id}/windows/`, { params })),
  });
  const number = tracker.modes.findIndex(({ sensor }) => sensor === sensorId);
  return (
    <Loaded query={query}>
      {({ results }) => (
        <div className="scrolling" tabIndex={0}>
          <table className="table">
            <thead>
              <tr>
                <th>Window up to</th>
                <th className="number">Frequency</th>
                <th className="number">Damping</th>
                <th className="number">Shape as at first (MAC)</th>
              </tr>
            </thead>
            <tbody>
              {results.map(({ at, modes: { [number]: mode } }) => (
                <tr key={at}>
                  <td>{moment(at, project.time_zone)}</td>
                  <td className="number">{mode ? measured(mode.frequency_hz, "Hz") : "Not found"}</td>
                  <td className="number">{mode ? `${fixed(100 * mode.damping_ratio, 2)}%` : MISSING}</td>
                  <td className="number">{mode ? fixed(mode.likeness, 3) : MISSING}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </Loaded>
  );
}
