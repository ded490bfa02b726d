import type { TestResult } from "../../api/types";
import { measured } from "../../ui/format";
import { useProject } from "../project/context";
import { useColours } from "./queries";
import { ticks } from "./ticks";

const [WIDTH, HEIGHT, LEFT, TOP, MARGIN] = [480, 440, 54, 42, 20];

interface Props {
  results: TestResult[];
  title: string;
  byLevel: boolean;
  isLogarithmic: boolean;
}

/** Results against depth, in their units' colours. An arrow is a refusal, and so a lower limit. */
export function DepthPlot({ results, title, byLevel, isLogarithmic }: Props) {
  const { units } = useProject();
  const colours = useColours();
  const across = (value: number) => (isLogarithmic ? Math.log10(value) : value);
  const points = results.flatMap((each) => {
    const down = byLevel ? each.level : each.depth;
    const x = each.value === null ? null : across(each.value);
    return down === null || (x !== null && !Number.isFinite(x)) ? [] : [{ ...each, x, y: down / units.size }];
  });
  const values = points.flatMap(({ x }) => x ?? []);
  const xs = ticks(
    isLogarithmic ? values.flatMap((x) => [Math.floor(x) - 1, Math.ceil(x) + 1]) : [0, ...values],
  );
  const ys = ticks([...(byLevel ? [] : [0]), ...points.map(({ y }) => y)], 8);
  const share = (marks: number[], value: number) =>
    (value - (marks[0] ?? 0)) / ((marks.at(-1) ?? 1) - (marks[0] ?? 0));
  const xOf = (value: number | null) =>
    LEFT + (value === null ? 1 : share(xs, value)) * (WIDTH - LEFT - MARGIN);
  const yOf = (value: number) =>
    TOP + (byLevel ? 1 - share(ys, value) : share(ys, value)) * (HEIGHT - TOP - MARGIN);
  const downward = `${byLevel ? "Level" : "Depth"} (${units.symbol})`;
  return (
    <svg
      className="depth-plot"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label={`${title} against ${downward}: ${points.length} results`}
    >
      <text x={(WIDTH + LEFT) / 2} y={12} textAnchor="middle">
        {title}
      </text>
      <text transform={`translate(12 ${HEIGHT / 2}) rotate(-90)`} textAnchor="middle">
        {downward}
      </text>
      {xs.map((mark) => (
        <g key={mark} transform={`translate(${xOf(mark)})`}>
          <line y1={TOP} y2={HEIGHT - MARGIN} />
          <text y={TOP - 8} textAnchor="middle">
            {isLogarithmic ? (10 ** mark).toExponential(0) : measured(mark)}
          </text>
        </g>
      ))}
      {ys.map((mark) => (
        <g key={mark} transform={`translate(0 ${yOf(mark)})`}>
          <line x1={LEFT} x2={WIDTH - MARGIN} />
          <text x={LEFT - 8} y={4} textAnchor="end">
            {measured(mark)}
          </text>
        </g>
      ))}
      {points.map(({ x, y, stratum, is_refusal, borehole, value }, index) => (
        <g
          key={index}
          transform={`translate(${xOf(x)} ${yOf(y)})`}
          fill={colours.get(stratum) ?? "var(--line-strong)"}
        >
          <title>{`${borehole}, ${stratum || "no unit"}: ${value ?? "refusal"}`}</title>
          {is_refusal ? <path d="M-3 -4L5 0L-3 4Z" /> : <circle r={points.length > 1500 ? 2 : 3.2} />}
        </g>
      ))}
    </svg>
  );
}
