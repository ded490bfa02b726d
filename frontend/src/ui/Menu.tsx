import type { LucideIcon } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { Button, IconButton } from "./Button";

interface Props {
  label: string;
  icon: LucideIcon;
  /** Whether the label is written beside the icon. */
  isNamed?: boolean;
  /** Where it opens, if not under its button and towards the left. */
  side?: "right";
  children: ReactNode;
}

/** Its items stay mounted while it is shut, so that a dialog opened from one lives on. */
export function Menu({ label, icon, isNamed, side, children }: Props) {
  const [isOpen, setOpen] = useState(false);
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const stop = new AbortController();
    const shutIfOutside = (event: Event) => holder.current?.contains(event.target as Node) || setOpen(false);
    for (const type of ["pointerdown", "focusin"]) {
      document.addEventListener(type, shutIfOutside, { capture: true, signal: stop.signal });
    }
    return () => stop.abort();
  }, []);

  function shut(): void {
    if (isOpen) holder.current?.querySelector("button")?.focus();
    setOpen(false);
  }

  const opener = { icon, "aria-expanded": isOpen, onClick: () => setOpen(!isOpen) };
  return (
    <div
      className={`menu ${side ?? ""}`}
      ref={holder}
      onKeyDown={(event) => event.key === "Escape" && isOpen && [event.preventDefault(), shut()]}
    >
      {isNamed ? (
        <Button look="quiet" aria-label={label} {...opener}>
          {label}
        </Button>
      ) : (
        <IconButton label={label} {...opener} />
      )}
      <div className="floating" hidden={!isOpen} onClick={shut}>
        {children}
      </div>
    </div>
  );
}
