import type { Series } from "../../api/types";

export const EMPTY: Series = { times: [], values: [] };

/** Both series in order of time, with one value for each time, from `since` on. */
export function merged(a: Series, b: Series, since = -Infinity): Series {
  const result: Series = { times: [], values: [] };
  let [i, j] = [0, 0];
  while (i < a.times.length || j < b.times.length) {
    const [timeA, timeB] = [a.times[i] ?? Infinity, b.times[j] ?? Infinity];
    const time = Math.min(timeA, timeB);
    if (time >= since) {
      result.times.push(time);
      result.values.push((timeA === time ? a.values[i] : b.values[j]) as number);
    }
    if (timeA === time) i++;
    if (timeB === time) j++;
  }
  return result;
}

export function lastTime(...all: Series[]): number {
  return Math.max(...all.map(({ times }) => times.at(-1) ?? -Infinity));
}

/** At most the last `most` readings. */
export function tail({ times, values }: Series, most: number): Series {
  return { times: times.slice(-most), values: values.slice(-most) };
}

/** Times and values for a chart, with a null in each long silence so that no line is drawn across it. */
export function withGaps({ times, values }: Series): [number[], (number | null)[]] {
  const step = (index: number) => (times[index] ?? NaN) - (times[index - 1] ?? NaN) || 0;
  const longest = ((times.at(-1) ?? 0) - (times[0] ?? 0)) / 200;
  const drawn: [number[], (number | null)[]] = [[], []];
  times.forEach((time, index) => {
    const usual = Math.max(step(index - 1), step(index + 1));
    if (usual > 0 && step(index) > Math.max(longest, 5 * usual)) {
      drawn[0].push(time - step(index) / 2);
      drawn[1].push(null);
    }
    drawn[0].push(time);
    drawn[1].push(values[index] ?? null);
  });
  return drawn;
}
