import { percent } from "./methods";
import { useStrataColours } from "./queries";

/** Units with their shares, the greatest first. */
export function Mix({ shares, otherwise }: { shares: Record<string, number>; otherwise: string }) {
  const colours = useStrataColours();
  const present = Object.entries(shares).filter(([, share]) => share >= 0.005);
  if (!present.length) return <span className="muted">{otherwise}</span>;
  return (
    <span className="mix">
      {present
        .toSorted((a, b) => b[1] - a[1])
        .map(([unit, share]) => (
          <span key={unit} className="row">
            <span className="swatch" style={{ background: colours.get(unit) }} />
            {share > 0.995 ? unit : `${unit} ${percent(share)}`}
          </span>
        ))}
    </span>
  );
}
