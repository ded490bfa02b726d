import { ChevronDown, ChevronRight, Eye, EyeOff } from "lucide-react";
import {
  useEffect,
  useEffectEvent,
  useId,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
} from "react";
import { fixed } from "../../ui/format";
import { token } from "../../ui/theme";
import { classTitle, rowsOf, type Node } from "./tree";

interface Props {
  roots: Node[];
  selected?: string;
  /** The keys of the branches that lead to the selected one. */
  above: string[];
  shownIn(node: Node): number;
  onSelect(node: Node): void;
  onToggle(node: Node): void;
  onZoom(node: Node): void;
}

const SPARE_ROWS = 8;
const INDENT_PX = 12;
const FIRST_ROWS = 14;

/** Opens level after level, while the whole still fits a short list. */
function firstOpen(roots: Node[]): Set<string> {
  const open = new Set<string>();
  for (let level = roots, rows = roots.length; level.length;) {
    const next = level.flatMap(({ children }) => children);
    if ((rows += next.length) > FIRST_ROWS) break;
    for (const { key } of level) open.add(key);
    level = next;
  }
  return open;
}

/** Only the rows in view are in the page, so a tree of any size scrolls alike. */
export function TreeList({ roots, selected, above, shownIn, onSelect, onToggle, onZoom }: Props) {
  const [id, list] = [useId(), useRef<HTMLDivElement>(null)];
  const [open, setOpen] = useState(() => new Set([...firstOpen(roots), ...above]));
  const [[revealed, active], setActive] = useState([selected, selected]);
  const [scrolled, setScrolled] = useState(0);
  const rows = useMemo(() => rowsOf(roots, open), [roots, open]);
  const at = useMemo(() => rows.findIndex(({ node }) => node.key === active), [rows, active]);
  const height = parseFloat(token("row"));

  if (selected !== revealed) {
    setActive([selected, selected ?? active]);
    setOpen(new Set([...open, ...above]));
  }

  const scrollToActive = useEffectEvent(() => {
    const box = list.current;
    if (box && at >= 0)
      box.scrollTop = Math.min(Math.max(box.scrollTop, (at + 1) * height - box.clientHeight), at * height);
  });
  useEffect(() => scrollToActive(), [active]);

  function setOpened({ key }: Node, isOpen: boolean): void {
    setOpen(new Set(isOpen ? [...open, key] : [...open].filter((each) => each !== key)));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const node = rows[Math.max(at, 0)]?.node;
    if (!node) return;
    const go = (to?: Node | null) => to && setActive([revealed, to.key]);
    const isOpen = open.has(node.key) && node.children.length > 0;
    const act: Record<string, () => unknown> = {
      ArrowDown: () => go(rows[at + 1]?.node),
      ArrowUp: () => go(rows[at - 1]?.node),
      ArrowRight: () => (isOpen ? go(node.children[0]) : setOpened(node, true)),
      ArrowLeft: () => (isOpen ? setOpened(node, false) : go(node.parent)),
      Home: () => go(rows[0]?.node),
      End: () => go(rows.at(-1)?.node),
      Enter: () => onSelect(node),
      " ": () => onToggle(node),
    };
    if (!(event.key in act)) return;
    event.preventDefault();
    act[event.key]?.();
  }

  const only = (action: () => void) => (event: MouseEvent) => [event.stopPropagation(), action()];
  const first = Math.max(Math.floor(scrolled / height) - SPARE_ROWS, 0);
  const seen = rows.slice(first, first + Math.ceil(innerHeight / height) + 2 * SPARE_ROWS);
  return (
    <div
      className="tree"
      ref={list}
      role="tree"
      aria-label="Models"
      tabIndex={0}
      aria-activedescendant={at >= first && at < first + seen.length ? `${id}-${at}` : undefined}
      onKeyDown={onKeyDown}
      onScroll={(event) => setScrolled(event.currentTarget.scrollTop)}
    >
      <div role="none" style={{ height: rows.length * height, paddingTop: first * height }}>
        {seen.map(({ node, level, number, siblings }, index) => {
          const [shown, isOpen, isBranch] = [shownIn(node), open.has(node.key), node.children.length > 0];
          const [Arrow, Sight] = [isOpen ? ChevronDown : ChevronRight, shown ? Eye : EyeOff];
          const name = node.name || classTitle(node.ifcClass);
          return (
            <div
              key={node.key}
              id={`${id}-${first + index}`}
              role="treeitem"
              className={first + index === at ? "active" : ""}
              style={{ paddingLeft: (level - 1) * INDENT_PX }}
              title={`${name}\n${node.ifcClass}`.trim()}
              aria-level={level}
              aria-posinset={number}
              aria-setsize={siblings}
              aria-expanded={isBranch ? isOpen : undefined}
              aria-selected={node.key === selected}
              aria-checked={shown === node.count || (shown ? "mixed" : false)}
              onClick={() => onSelect(node)}
              onDoubleClick={() => onZoom(node)}
            >
              <span
                className="twig"
                onClick={only(() => setOpened(node, !isOpen))}
                onDoubleClick={only(() => {})}
              >
                {isBranch && <Arrow aria-hidden />}
              </span>
              <span className="grow clipped">{name}</span>
              {isBranch && <span className="small muted number">{fixed(node.count)}</span>}
              <span
                className="sight"
                title={shown === node.count ? "Hide" : "Show"}
                onClick={only(() => onToggle(node))}
                onDoubleClick={only(() => {})}
              >
                <Sight aria-hidden />
              </span>
            </div>
          );
        })}
      </div>
    </div>
  );
}
