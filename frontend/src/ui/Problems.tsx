import { useState } from "react";
import type { Problem } from "../api/types";
import { Button } from "./Button";
import { fixed, withoutFlags } from "./format";
import { Notice } from "./Notice";

const GRAVEST_FIRST = ["error", "warning", "info"];
const AT_ONCE = 100;

export function Problems({ problems }: { problems: Problem[] }) {
  const [most, setMost] = useState(AT_ONCE);
  return (
    <div className="stack tight">
      {problems
        .toSorted((a, b) => GRAVEST_FIRST.indexOf(a.severity) - GRAVEST_FIRST.indexOf(b.severity))
        .slice(0, most)
        .map(({ severity, where, message }, index) => (
          <Notice key={index} severity={severity}>
            <strong>{where}:</strong> {withoutFlags(message)}
          </Notice>
        ))}
      {problems.length > most && (
        <Button onClick={() => setMost(Infinity)}>{`Show all ${fixed(problems.length)}`}</Button>
      )}
    </div>
  );
}
