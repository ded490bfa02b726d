"""Channels side by side, at the same times."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from geomodel.core.errors import InvalidOption, UnusableData
from geomodel.core.report import some_of
from monitoring.series import Channel, Series, Times

Values = NDArray[np.float64]

# More steps than this without a reading are a gap, across which nothing is made up.
LONGEST_BRIDGED = 3.5


def named(channels: Sequence[Channel], names: Sequence[str]) -> list[Channel]:
    known = {channel.name: channel for channel in channels}
    if unknown := [name for name in names if name not in known]:
        raise InvalidOption(
            f"There is no channel '{unknown[0]}'. Choose of {some_of([*known], 20)}."
        )
    return [known[name] for name in dict.fromkeys(names)]


def step_us(series: Series) -> float:
    """Return the usual time between readings, which neither jitter nor a gap upsets."""
    steps = np.diff(series.times_us)
    return float(steps[steps < 1.5 * np.median(steps)].mean()) if len(steps) else np.inf


def values_at(series: Series, times_us: Times) -> Values:
    """Interpolate between readings. In a gap and beyond the ends, the value is NaN."""
    if not len(series):
        return np.full(len(times_us), np.nan)
    known = series.times_us
    values = np.interp(times_us - known[0], known - known[0], series.values, np.nan, np.nan)
    after = np.searchsorted(known, times_us).clip(0, len(known) - 1)
    is_far = known[after] - known[(after - 1).clip(0)] > LONGEST_BRIDGED * step_us(series)
    return np.where(is_far & (known[after] != times_us), np.nan, values)


def longest_even_run(channels: Sequence[Channel]) -> tuple[Values, float]:
    """Return a column for each channel over their longest stretch without a gap, and its rate."""
    if not channels:
        raise InvalidOption("No channel was given. Choose one or more.")
    if short := [channel.name for channel in channels if len(channel.series) < 2]:
        raise UnusableData(f"{some_of(short, 5)}: too few readings. Choose others.")
    steps = [step_us(channel.series) for channel in channels]
    if max(steps) > 1.02 * min(steps):
        raise UnusableData("The channels are not sampled at one rate. Choose some that are.")
    first = channels[0].series.times_us
    runs = np.split(first, np.flatnonzero(np.diff(first) > LONGEST_BRIDGED * steps[0]) + 1)
    run = max(runs, key=len)
    times = run[0] + (np.arange(round((run[-1] - run[0]) / steps[0]) + 1) * steps[0]).astype(
        np.int64
    )
    table = np.column_stack([values_at(channel.series, times) for channel in channels])
    edges = np.flatnonzero(np.diff(np.isfinite(table).all(axis=1), prepend=False, append=False))
    start, stop = max(
        edges.reshape(-1, 2).tolist(), key=lambda ends: ends[1] - ends[0], default=(0, 0)
    )
    return table[start:stop], 1e6 / steps[0]
