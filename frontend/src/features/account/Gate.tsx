import "./account.css";
import type { ReactNode } from "react";
import { Brand } from "../../ui/Brand";

/** The page around the forms that come before the portal. */
export function Gate({ title, children }: { title: string; children: ReactNode }) {
  return (
    <main className="gate">
      <title>{`${title} · Lithospan`}</title>
      <div className="card stack">
        <Brand />
        <h1>{title}</h1>
        {children}
      </div>
      <p className="muted">The ground, what is built on it, and its live condition.</p>
    </main>
  );
}
