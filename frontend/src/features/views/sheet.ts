import { token } from "../../ui/theme";
import type { Legend } from "../elements/ColourLegend";

interface Margins {
  title: string;
  note: string;
  legends: Legend[];
  scale: { pixels: number; text: string };
  credits: string;
}

type Pen = CanvasRenderingContext2D;

const [GAP, LINE, COLUMN, SWATCH] = [16, 20, 170, 12];

/** A copy of the panes, over a strip with the title, the legends and the credits. */
export function drawSheet(panes: HTMLElement, margins: Margins): HTMLCanvasElement {
  const { width, height } = panes.getBoundingClientRect();
  const columns = Math.max(Math.floor((width - GAP) / COLUMN), 1);
  const lines = margins.legends.reduce(
    (sum, { entries }) => sum + 1 + Math.ceil(entries.length / columns),
    0,
  );
  const whole = height + (lines + 4) * LINE + GAP;
  const canvas = Object.assign(document.createElement("canvas"), {
    width: width * devicePixelRatio,
    height: whole * devicePixelRatio,
  });
  const pen = canvas.getContext("2d") as Pen;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.textBaseline = "middle";
  copyPanes(pen, panes);
  fill(pen, token("surface"), 0, height, width, whole - height);

  let y = height + LINE;
  write(pen, margins.title, GAP, y, width - 230, "600 15px");
  fill(pen, token("text"), width - GAP - margins.scale.pixels, y - 1, margins.scale.pixels, 3);
  write(pen, margins.scale.text, width - GAP - margins.scale.pixels - 60, y, 56);
  write(pen, margins.note, GAP, (y += LINE), width - 2 * GAP, "12px", "muted");
  for (const { title, entries } of margins.legends) {
    write(pen, title, GAP, (y += LINE) + 2, width - 2 * GAP, "600 12px");
    entries.forEach((entry, index) => {
      const x = GAP + (index % columns) * COLUMN;
      if (index % columns === 0) y += LINE;
      fill(pen, entry.colour, x, y - SWATCH / 2, SWATCH, SWATCH);
      write(pen, entry.title, x + SWATCH + 6, y, COLUMN - SWATCH - GAP);
    });
  }
  write(pen, margins.credits, GAP, y + LINE + 6, width - 2 * GAP, "11px", "muted");
  return canvas;
}

/** The canvases, and over them the lines, pins and labels that are part of the page. */
function copyPanes(pen: Pen, panes: HTMLElement): void {
  const whole = panes.getBoundingClientRect();
  dispatchEvent(new Event("screenshot"));
  pen.save();
  pen.translate(-whole.x, -whole.y);
  for (const pane of panes.querySelectorAll(".pane:not([hidden])")) {
    const frame = pane.getBoundingClientRect();
    pen.save();
    pen.clip(new Path2D(`M${frame.x} ${frame.y}h${frame.width}v${frame.height}h${-frame.width}z`));
    fill(pen, token("plain"), frame.x, frame.y, frame.width, frame.height);
    for (const each of pane.querySelectorAll("canvas, .trace:not(.faint) path, .pin, .sketch-pin, .tag")) {
      const { x, y, width, height } = each.getBoundingClientRect();
      if (!width && !height) continue;
      if (each instanceof HTMLCanvasElement) {
        pen.filter = getComputedStyle(each.parentElement as Element).filter;
        pen.drawImage(each, x, y, width, height);
        pen.filter = "none";
      } else if (each instanceof SVGPathElement) {
        const path = new Path2D();
        path.addPath(new Path2D(each.getAttribute("d") ?? ""), { e: frame.x, f: frame.y });
        Object.assign(pen, { strokeStyle: token("accent"), lineWidth: 3 }).stroke(path);
      } else {
        const isTag = each.matches(".tag");
        pen.beginPath();
        pen.fillStyle = getComputedStyle(each).backgroundColor;
        pen.roundRect(x + 2, y + 2, width - 4, height - 4, height / 2);
        pen.fill();
        if (isTag) write(pen, each.textContent, x + 6, y + height / 2, width);
      }
    }
    pen.restore();
  }
  pen.restore();
}

function fill(pen: Pen, colour: string, ...box: Parameters<Pen["fillRect"]>): void {
  pen.fillStyle = colour;
  pen.fillRect(...box);
}

function write(
  pen: Pen,
  text: string,
  x: number,
  y: number,
  room: number,
  size = "12px",
  colour = "text",
): void {
  Object.assign(pen, { font: `${size} ${token("font")}`, fillStyle: token(colour) });
  let fitted = text;
  while (fitted.length > 1 && pen.measureText(fitted).width > room) fitted = `${fitted.slice(0, -2)}…`;
  pen.fillText(fitted, x, y);
}
