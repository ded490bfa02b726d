import { CircleAlert, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";

const ICONS = { error: CircleAlert, warning: TriangleAlert, info: Info };

export function Notice({ severity, children }: { severity: keyof typeof ICONS; children: ReactNode }) {
  const Icon = ICONS[severity];
  return (
    <div className={`notice ${severity}`} role={severity === "error" ? "alert" : undefined}>
      <Icon aria-label={severity} />
      <div className="grow">{children}</div>
    </div>
  );
}
