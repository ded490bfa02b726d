"""A straight line through a slow channel, how sure it is, and when it would reach a limit."""

from dataclasses import dataclass

import numpy as np

from geomodel.core.errors import UnusableData
from monitoring.sampling import Values
from monitoring.series import Series

DAY_US = 86_400_000_000

_LEAST_MEANS, _USUAL_MEANS = 6, 200
_FARTHEST_DAYS = 36_525
# A first step that lacks no more than this share counts as whole.
_SPARE_STEP = 0.05


@dataclass(frozen=True, slots=True)
class Reaching:
    """The latest time is None where it is over a century ahead."""

    likely_us: int
    earliest_us: int
    latest_us: int | None


@dataclass(frozen=True, slots=True)
class Trend:
    """A line through `level` at `middle_us`. Its slope is within `margin` at 95% confidence."""

    middle_us: int
    level: float
    per_day: float
    margin: float

    @property
    def is_clear(self) -> bool:
        return abs(self.per_day) > self.margin

    def at(self, times_us: Values) -> Values:
        return self.level + self.per_day * (times_us - self.middle_us) / DAY_US

    def reaching(self, limit: float) -> Reaching | None:
        """Return None unless it clearly heads there, and would arrive within a century."""
        distance, speed = (limit - self.level) * np.sign(self.per_day), abs(self.per_day)
        if not self.is_clear or not 0 < distance / speed < _FARTHEST_DAYS:
            return None
        likely, earliest, latest = (distance / (speed + n * self.margin) for n in (0, 1, -1))
        return Reaching(
            self._after(likely),
            self._after(earliest),
            self._after(latest) if latest < _FARTHEST_DAYS else None,
        )

    def _after(self, days: float) -> int:
        return self.middle_us + round(days * DAY_US)


def averaging_us(length_us: int) -> int:
    """Return what to average a record over: whole days where it can, to lose the daily swing."""
    if length_us < _LEAST_MEANS * DAY_US:
        return length_us // _USUAL_MEANS + 1
    return max(length_us // DAY_US // _USUAL_MEANS, 1) * DAY_US


def steps_over(first_us: int, last_us: int) -> tuple[int, int]:
    """Return where the steps start, and their length.

    They count back from the end, as part of a day would bring the daily swing back in.
    """
    step_us = averaging_us(last_us - first_us)
    return last_us - int((last_us - first_us) / step_us + _SPARE_STEP) * step_us + 1, step_us


def means_of(series: Series) -> Series:
    if len(series) < 2:
        return series
    since_us, step_us = steps_over(*series.times_us[[0, -1]].tolist())
    used = series.between(since_us, int(series.times_us[-1]))
    _, step, counts = np.unique(
        (used.times_us - since_us) // step_us, return_inverse=True, return_counts=True
    )
    times, values = (
        np.bincount(step, each) / counts for each in (used.times_us - since_us, used.values)
    )
    return Series(since_us + times.astype(np.int64), values)


def fit_trend(means: Series) -> Trend:
    """Fit by least squares.

    What the line leaves is seldom independent, so the interval is that of n (1 - r) / (1 + r)
    values, where r is its correlation from one value to the next, corrected for its bias.
    """
    from scipy.stats import t

    if (count := len(means)) < _LEAST_MEANS:
        raise UnusableData(
            f"A trend takes {_LEAST_MEANS} means of readings, and this period gives {count}. "
            "Choose a longer one."
        )
    middle_us, level = int(means.times_us.mean()), float(means.values.mean())
    days = (means.times_us - middle_us) / DAY_US
    slope = float(days @ (means.values - level) / (days @ days))
    left = means.values - level - slope * days
    alike = float(left[1:] @ left[:-1] / (left @ left)) if left.any() else 0.0
    alike = float(np.clip(alike + (2 + 4 * alike) / count, 0, 1))
    freedom = max(count * (1 - alike) / (1 + alike) - 2, 1)
    error = np.sqrt(left @ left / freedom / (days @ days))
    return Trend(middle_us, level, slope, float(t.ppf(0.975, freedom) * error))
