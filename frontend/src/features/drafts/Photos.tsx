import "./drafts.css";
import type { WholeFieldLog } from "../../api/types";
import { useProject } from "../project/context";
import { useFieldLogs, useWholeLog } from "./queries";

export function Photos({ photos }: Pick<WholeFieldLog, "photos">) {
  const { units } = useProject();
  if (!photos.length) return null;
  return (
    <section className="stack tight">
      <h3>Photos</h3>
      <div className="pair">
        {photos.map(({ id, url, depth, text }) => (
          <figure key={id} className="field-photo small">
            {url ? (
              <a href={url} target="_blank" rel="noreferrer">
                <img src={url} loading="lazy" alt={`Photo at ${units.length(depth)}`} />
              </a>
            ) : (
              <p className="muted">Still on its way</p>
            )}
            <figcaption>
              {units.length(depth)} {text}
            </figcaption>
          </figure>
        ))}
      </div>
    </section>
  );
}

/** Those of a hole that came from the field. */
export function HolePhotos({ holeId }: { holeId: string }) {
  const log = useFieldLogs()?.find(({ borehole }) => borehole === holeId);
  return log && <Fetched id={log.id} />;
}

function Fetched({ id }: { id: string }) {
  return <Photos photos={useWholeLog(id).data?.photos ?? []} />;
}
