import type { FieldPack } from "../api/types";
import { inUnit, measured } from "../ui/format";
import type { Merged } from "./merging";
import { predictedAt, spotOf } from "./places";
import { KIND_NAMES, sptWords } from "./wording";

const LEAST_DEPTH_M = 5;

/** The log to scale, beside the one that the ground model predicts. */
export function Strip({
  pack,
  log: { header, entries },
  open,
}: {
  pack: FieldPack;
  log: Merged;
  open?: string;
}) {
  const units = inUnit(pack.crs_unit_m);
  const predicted = predictedAt(pack, spotOf(pack, header.position));
  const marked = entries.filter(({ kind }) => kind !== "layer");
  const reached = Math.max(0, ...entries.map(({ top, base }) => base ?? top ?? 0));
  const depth = Math.max(
    1.25 * reached,
    reached ? LEAST_DEPTH_M : (predicted?.bases.at(-1) ?? LEAST_DEPTH_M),
  );
  const down = (metres: number) => `${(100 * Math.min(Math.max(metres, 0), depth)) / depth}%`;
  const power = 10 ** Math.floor(Math.log10(depth / units.size / 4));
  const step = power * ([1, 2, 5].find((each) => depth / units.size / power / each <= 12) ?? 10);
  const block = (key: string | number, top: number, base: number, code?: string | null) => {
    const unit = pack.units.find((each) => each.code === code);
    const place = { top: down(top), height: down(Math.min(base, depth) - top), background: unit?.colour };
    return (
      <div key={key} className={`bed ${key === open ? "open" : ""}`} style={place}>
        {code && <span className="clipped">{unit?.name || code}</span>}
      </div>
    );
  };
  return (
    <figure className={`strip-log ${predicted ? "predicted" : ""}`} aria-label="Drawing of the log">
      <span>{units.symbol}</span>
      <span>Logged</span>
      <span />
      {predicted && <span>Predicted</span>}
      <div>
        {Array.from({ length: Math.ceil(depth / units.size / step) }, (_, index) => (
          <span key={index} className="tick-mark" style={{ top: down(index * step * units.size) }}>
            {measured(index * step)}
          </span>
        ))}
      </div>
      <div role="group" aria-label="Logged">
        {entries.map(
          ({ id, kind, top, base, unit }) =>
            kind === "layer" && (base ?? 0) > (top ?? 0) && block(id, top ?? 0, base ?? 0, unit),
        )}
      </div>
      <div>
        {[...new Set(marked.map(({ top }) => top ?? 0))].map((depth) => (
          <span key={depth} className="tick-mark" style={{ top: down(depth) }}>
            {marked
              .filter(({ top }) => (top ?? 0) === depth)
              .map((entry) => sptWords(entry).replace("Refusal, N over ", "N > ") || KIND_NAMES[entry.kind])
              .join("\n")}
          </span>
        ))}
      </div>
      {predicted && (
        <div>
          {predicted.bases.map((base, index) => {
            const top = predicted.bases[index - 1] ?? 0;
            return top < depth && block(index, top, base, predicted.units[index]);
          })}
        </div>
      )}
    </figure>
  );
}
