"""A straight line through a slow channel, how sure it is, and when it would reach a limit."""

from dataclasses import dataclass

import numpy as np

from geomodel.core.errors import UnusableData
from monitoring.sampling import Values
from monitoring.series import Series

DAY_US = 86_400_000_000

_LEAST_MEANS, _USUAL_MEANS = 6, 200
_FARTHEST_DAYS = 36_525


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
