const DAY_S = 86_400;
const CLOCK = { hour: "2-digit", minute: "2-digit" } as const;
const DATE = { day: "numeric", month: "short" } as const;

function fieldsFor(step: number): Intl.DateTimeFormatOptions {
  if (step < 1) return { ...CLOCK, second: "2-digit", fractionalSecondDigits: step < 0.1 ? 3 : 1 };
  if (step < 60) return { ...CLOCK, second: "2-digit" };
  if (step < 3600) return CLOCK;
  if (step < DAY_S) return { ...DATE, ...CLOCK };
  return step < 28 * DAY_S ? DATE : { month: "short", year: "numeric" };
}

/** Labels for ticks that are `step` seconds apart, each as fine as tells it from the next. */
export function timeLabels(ticks: number[], step: number, timeZone: string): string[] {
  const format = new Intl.DateTimeFormat("en-GB", { ...fieldsFor(step), timeZone });
  return ticks.map((tick) => format.format(Math.round(tick * 1000)));
}
