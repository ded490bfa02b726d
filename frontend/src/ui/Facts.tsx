import { Fragment, type ReactNode } from "react";

export type Fact = [name: string, value: ReactNode];

/** Names and values under a heading. Those without a value are left out. */
export function Facts({ title, facts }: { title?: string; facts: Fact[] }) {
  return (
    <section className="stack tight">
      {title && <h3>{title}</h3>}
      <dl className="facts">
        {facts
          .filter(([, value]) => value !== "" && value !== null && value !== undefined)
          .map(([name, value], index) => (
            <Fragment key={index}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </Fragment>
          ))}
      </dl>
    </section>
  );
}
