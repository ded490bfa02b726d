"""Load cycles for fatigue, by the rainflow method of ASTM E1049."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from monitoring.sampling import Values

_MOST_BINS = 25


@dataclass(frozen=True, slots=True, eq=False)
class Cycles:
    """Ranges from trough to peak, each of which counts as a whole cycle or a half."""

    ranges: Values
    counts: Values

    def equivalent_range(self, slope: float) -> float:
        """Return the one range that does the same damage in as many cycles, by Miner's rule."""
        if not len(self.ranges):
            return 0.0
        largest = self.ranges.max()
        share = np.average((self.ranges / largest) ** slope, weights=self.counts)
        return float(largest * share ** (1 / slope))

    def histogram(self) -> tuple[float, Values]:
        """Return a round width, and the count in each bin. A bin includes its upper edge."""
        if not len(self.ranges):
            return 1.0, np.empty(0)
        least = self.ranges.max() / _MOST_BINS
        power = 10.0 ** math.floor(math.log10(least))
        width = next(n * power for n in (1, 2, 5, 10) if n * power >= least)
        bins = np.ceil(self.ranges / width - 1e-9).clip(1).astype(int) - 1
        return width, np.bincount(bins, self.counts).astype(float)

    def summary(self, slope: float) -> dict[str, Any]:
        width, counts = self.histogram()
        return {
            "count": float(self.counts.sum()),
            "largest_range": float(self.ranges.max(initial=0)),
            "equivalent_range": self.equivalent_range(slope),
            "bin_width": width,
            "counts": counts.tolist(),
        }


def count_cycles(values: Values) -> Cycles:
    """What never closes into a cycle counts as halves."""
    ranges, counts, stack = list[float](), list[float](), list[float]()
    for reversal in _reversals(values).tolist():
        stack.append(reversal)
        while len(stack) > 2 and abs(stack[-1] - stack[-2]) >= (size := abs(stack[-2] - stack[-3])):
            has_start = len(stack) == 3
            ranges.append(size)
            counts.append(0.5 if has_start else 1.0)
            del stack[-3 : -2 if has_start else -1]
    rest = np.abs(np.diff(stack))
    return Cycles(np.append(ranges, rest), np.append(counts, np.full(len(rest), 0.5)))


def _reversals(values: Values) -> Values:
    moving: Values = values[np.diff(values, prepend=np.nan) != 0]
    directions = np.sign(np.diff(moving))
    return moving[np.flatnonzero(np.diff(directions, prepend=0, append=0))]
