import type { LucideIcon } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { IconButton } from "./Button";

/** Its items stay mounted while it is shut, so that a dialog opened from one lives on. */
export function Menu({ label, icon, children }: { label: string; icon: LucideIcon; children: ReactNode }) {
  const [isOpen, setOpen] = useState(false);
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const shutIfOutside = (event: Event) => holder.current?.contains(event.target as Node) || setOpen(false);
    document.addEventListener("pointerdown", shutIfOutside, true);
    return () => document.removeEventListener("pointerdown", shutIfOutside, true);
  }, []);
  return (
    <div className="menu" ref={holder} onKeyDown={(event) => event.key === "Escape" && setOpen(false)}>
      <IconButton icon={icon} label={label} aria-expanded={isOpen} onClick={() => setOpen(!isOpen)} />
      <div className="floating" hidden={!isOpen} onClick={() => setOpen(false)}>
        {children}
      </div>
    </div>
  );
}
