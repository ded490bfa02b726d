import "uplot/dist/uPlot.min.css";
import uPlot from "uplot";
import { token } from "./theme";

export function axisLook(): uPlot.Axis {
  return {
    stroke: token("muted"),
    font: `11px ${token("font")}`,
    labelFont: `12px ${token("font")}`,
    grid: { stroke: token("line"), width: 1 },
    ticks: { show: false },
  };
}

/** Makes a plot that keeps filling an element, and returns it with what ends it. */
export function fillingPlot(
  element: HTMLElement,
  options: Omit<uPlot.Options, "width" | "height">,
  data: uPlot.AlignedData,
): [uPlot, () => void] {
  const size = () => ({ width: element.clientWidth, height: element.clientHeight });
  const plot = new uPlot(
    { padding: [12, 36, 0, 0], legend: { show: false }, ...options, ...size() },
    data,
    element,
  );
  const sizes = new ResizeObserver(() => plot.setSize(size()));
  sizes.observe(element);
  return [
    plot,
    () => {
      sizes.disconnect();
      plot.destroy();
    },
  ];
}
