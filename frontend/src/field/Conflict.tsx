import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";
import type { Entry } from "./merging";
import { answerOf, questionOf, type Units } from "./wording";

interface Props {
  field: string;
  entry?: Entry | null;
  rivals: { author: string; value: unknown }[];
  units: Units;
  onKeep?: (value: unknown) => void;
}

/** The portal asks with this too. */
export function Conflict({ field, entry, rivals, units, onKeep }: Props) {
  return (
    <Notice severity="warning">
      <div className="stack tight" role="group" aria-label="Conflict">
        <strong>{questionOf(field, entry, units)}: which should stay?</strong>
        {rivals.map(({ author, value }, index) => (
          <Button key={index} className="wordy" disabled={!onKeep} onClick={() => onKeep?.(value)}>
            {answerOf(field, value, units)} (by {author})
          </Button>
        ))}
      </div>
    </Notice>
  );
}
