import { X } from "lucide-react";
import { IconButton } from "../../ui/Button";
import { fixed, measured } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { useProject } from "../project/context";
import { NO_VALUE_COLOUR } from "./looks";
import { useLooking } from "./marks";
import { useLegend } from "./queries";

export interface Legend {
  title: string;
  entries: { title: string; colour: string; count?: number }[];
}

const FLAGS: Record<string, string> = { true: "Yes", false: "No" };

/** That of the field by which elements are coloured. */
export function useColourLegend(): Legend | undefined {
  const [{ units }, { data }] = [useProject(), useLegend()];
  if (!data) return undefined;
  const { size, symbol } = units.of(data.unit);
  const entries = data.entries.map(({ text, least = 0, most = 0, colour, count }) => {
    const ends = new Set([least, most].map((each) => measured(each / size)));
    return {
      title: (data.kind === "flag" ? FLAGS[text ?? ""] : text) ?? [...ends].join(" to "),
      colour,
      count,
    };
  });
  if (data.missing) entries.push({ title: "No value", colour: NO_VALUE_COLOUR, count: data.missing });
  return { title: symbol ? `${data.label} (${symbol})` : data.label, entries };
}

export function ColourLegend() {
  const [legend, { error }] = [useColourLegend(), useLegend()];
  if (!legend && !error) return null;
  return (
    <section className="colour-legend floating" aria-label="Colours">
      <header className="row">
        <h3 className="grow clipped">{legend?.title}</h3>
        <IconButton
          icon={X}
          label="Back to their own colours"
          onClick={() => useLooking.setState({ colouring: "" })}
        />
      </header>
      {error && <Notice severity="error">{error.message}</Notice>}
      <ul>
        {legend?.entries.map(({ title, colour, count = 0 }) => (
          <li key={colour} className="row" title={title}>
            <span className="swatch" style={{ background: colour }} />
            <span className="grow clipped">{title}</span>
            <span className="small muted number">{fixed(count)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}
