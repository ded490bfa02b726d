"""How a channel's variance is spread over frequency, and how that changes in time."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from geomodel.core.errors import UnusableData
from monitoring.sampling import LONGEST_BRIDGED, Values, step_us
from monitoring.series import Series, Times

_SHORTEST, _LONGEST = 16, 4096
_MOST_COLUMNS, _MOST_ROWS = 200, 256


@dataclass(frozen=True, slots=True, eq=False)
class Spectra:
    """One-sided densities in the unit squared per hertz, with a row for each piece of a record."""

    frequencies_hz: Values
    densities: Values
    middles_us: Times
    piece_us: float

    def mean(self) -> Values:
        """Return Welch's estimate, whose integral is the variance."""
        return np.asarray(self.densities.mean(axis=0))

    def picture(self, start_us: int, end_us: int) -> Values:
        """Return means for equal spans of time and equal bands. A span in a gap has NaN."""
        length_us = end_us - start_us
        count = int(np.clip(length_us / self.piece_us, 1, _MOST_COLUMNS))
        columns = ((self.middles_us - start_us) / length_us * count).astype(int)
        bands = min(_MOST_ROWS, len(self.frequencies_hz))
        banded = self.densities.reshape(len(columns), bands, -1).mean(axis=2)
        picture = np.full((count, bands), np.nan)
        for column in np.unique(columns):
            picture[column] = banded[columns == column].mean(axis=0)
        return picture


def spectra_of(series: Series) -> Spectra:
    """Transform pieces that overlap by half, under a Hann window. No piece spans a gap.

    Readings are taken to be evenly spaced, whatever jitter their times have. One or two that are
    missing are interpolated, and a stretch at another rate is left out.
    """
    from scipy.signal import periodogram

    step = step_us(series)
    runs = _runs(series, step)
    longest = max(map(len, runs), default=0)
    if longest < 2 * _SHORTEST:
        raise UnusableData(
            f"A spectrum takes {2 * _SHORTEST} readings without a gap, and there are {longest}. "
            "Choose a longer period."
        )
    size = int(np.clip(2 ** int(np.log2(longest / 8)), _SHORTEST, _LONGEST))
    pieces = [
        run[first : first + size]
        for run in runs
        for first in range(0, len(run) - size + 1, size // 2)
    ]
    steps = np.array([np.ptp(each.times_us) / (size - 1) for each in pieces])
    usual = float(np.quantile(steps, 0.5, method="lower"))
    pieces = [p for p, own in zip(pieces, steps, strict=True) if abs(own / usual - 1) < 0.02]
    values = np.array([each.values for each in pieces])
    frequencies, densities = periodogram(values, 1e6 / usual, "hann", detrend="linear")
    middles = np.array([each.times_us[size // 2] for each in pieces])
    return Spectra(frequencies[1:], densities[:, 1:], middles, size * usual)


def _runs(series: Series, step: float) -> list[Series]:
    if len(series) < 2:
        return []
    steps = np.diff(series.times_us) / step
    edges = [0, *(np.flatnonzero(steps > LONGEST_BRIDGED) + 1).tolist(), len(series)]
    places = np.concatenate([[0], np.cumsum(np.round(steps).clip(1, 4))])
    runs = []
    for first, stop in pairwise(edges):
        run, own = series[first:stop], places[first:stop]
        even = np.arange(own[0], own[-1] + 1)
        since = np.interp(even, own, run.times_us - run.times_us[0]).astype(np.int64)
        runs.append(Series(run.times_us[0] + since, np.interp(even, own, run.values)))
    return runs
