import { Palette, Shapes } from "lucide-react";
import { Button } from "../../ui/Button";
import { fileSize, fixed, MISSING } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { Segments } from "../../ui/Segments";
import { attempt } from "../../ui/Toasts";
import { useLooking } from "../elements/marks";
import { useProject } from "../project/context";
import { ModelCheck } from "./ModelCheck";
import { useHeldLevels, useLevelSet, useSimplify } from "./queries";

export const LEVEL_NAMES = ["Footprint", "Block", "Shell", "Outside", "Everything"];

const CHOICES: Record<string, string> = Object.fromEntries(
  ["Auto", "0", "1", "2", "3", "4"].map((name) => [`level ${name}`, name]),
);
const BY_VERDICT = "property:Verdict";

function percent(share: number | null): string {
  return share === null ? MISSING : `${fixed(100 * share, 1)}%`;
}

export function LevelChoice({ assetId }: { assetId: string }) {
  const [{ canEdit }, set, simplify] = [useProject(), useLevelSet(assetId), useSimplify(assetId)];
  const held = useHeldLevels((levels) => levels[assetId]);
  const isColoured = useLooking(({ colouring }) => colouring === BY_VERDICT);
  if (!set) {
    return (
      <section className="stack tight">
        <h3>Level of detail</h3>
        <p className="muted">Its levels and its model check have not been made yet.</p>
        {canEdit && (
          <div className="row">
            <Button icon={Shapes} onClick={() => attempt(simplify())}>
              Make them
            </Button>
          </div>
        )}
      </section>
    );
  }
  function hold(choice: string) {
    const level = Number(CHOICES[choice]);
    useHeldLevels.setState({ [assetId]: Number.isNaN(level) ? undefined : level });
  }
  return (
    <>
      <section className="stack tight">
        <h3>Level of detail</h3>
        <Segments
          label="Level of detail"
          choices={CHOICES}
          value={`level ${held ?? "Auto"}`}
          onChange={hold}
        />
        <table className="table small compact" aria-label="Levels">
          <thead>
            <tr>
              <th>Level</th>
              <th className="number">Triangles</th>
              <th className="number" title="Of its multipatch shapefile">
                Size
              </th>
              <th className="number" title="How much smaller it is than level 4">
                Of 4
              </th>
              <th className="number" title="How much smaller it is than the next level">
                Of next
              </th>
            </tr>
          </thead>
          <tbody>
            {set.levels.map(({ level, triangles, shp_bytes, saved_of_whole, saved_of_next }) => (
              <tr key={level}>
                <th title={LEVEL_NAMES[level]}>{level}</th>
                <td className="number">{fixed(triangles)}</td>
                <td className="number">{fileSize(shp_bytes)}</td>
                <td className="number">{percent(saved_of_whole && -saved_of_whole)}</td>
                <td className="number">{percent(saved_of_next && -saved_of_next)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {set.notes.map((note) => (
          <Notice key={note} severity="info">
            {note}
          </Notice>
        ))}
        <div className="row">
          <Button
            icon={Palette}
            aria-pressed={isColoured}
            onClick={() => useLooking.setState({ colouring: isColoured ? "" : BY_VERDICT })}
          >
            Colour by verdict
          </Button>
        </div>
      </section>
      <ModelCheck set={set} />
    </>
  );
}
