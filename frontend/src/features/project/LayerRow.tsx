import { Scan } from "lucide-react";
import type { ReactNode } from "react";
import type { Position } from "../../scene/positions";
import { IconButton } from "../../ui/Button";
import { setShown, useShown, zoomTo } from "./view";

interface Props {
  name: string;
  /** Gives it a tick box that shows and hides this key of the view. */
  shownAs?: string;
  mark?: ReactNode;
  note?: ReactNode;
  focus?: Position[];
  isInner?: boolean;
  isSelected?: boolean;
  onSelect: () => void;
}

export function LayerRow({ name, shownAs, mark, note, focus, isInner, isSelected = false, onSelect }: Props) {
  const isShown = useShown(shownAs ?? "");
  return (
    <li className={`layer-row ${isInner ? "inner" : ""} ${isSelected ? "selected" : ""}`}>
      {shownAs && (
        <label className="tick">
          <input
            type="checkbox"
            aria-label={`Show ${name}`}
            checked={isShown}
            onChange={(event) => setShown(shownAs, event.target.checked)}
          />
        </label>
      )}
      <button type="button" className="row grow" aria-pressed={isSelected} title={name} onClick={onSelect}>
        {mark}
        <span className="grow clipped">{name}</span>
        <span className="small muted number">{note}</span>
      </button>
      {focus && <IconButton icon={Scan} label={`Zoom to ${name}`} onClick={() => zoomTo(focus)} />}
    </li>
  );
}

export function LayerGroup({
  title,
  action,
  children,
}: {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}) {
  return (
    <section className="layer-group" aria-label={title}>
      <header className="row">
        <h3 className="grow">{title}</h3>
        {action}
      </header>
      <ul>{children}</ul>
    </section>
  );
}
