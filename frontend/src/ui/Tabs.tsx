import { useState, type ReactNode } from "react";
import { Button } from "./Button";

/** Every page stays mounted, so that what is typed on one outlasts a look at another. */
export function Tabs({ pages }: { pages: [name: string, content: ReactNode][] }) {
  const [open, setOpen] = useState(0);
  return (
    <>
      <div className="row wrap">
        {pages.map(([name], index) => (
          <Button key={index} look="quiet" aria-pressed={index === open} onClick={() => setOpen(index)}>
            {name}
          </Button>
        ))}
      </div>
      {pages.map(([, content], index) => (
        <div key={index} className="stack" hidden={index !== open} onInvalid={() => setOpen(index)}>
          {content}
        </div>
      ))}
    </>
  );
}
