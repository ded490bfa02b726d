"""Questions to stored readings. Times go out in seconds since 1970."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from monitoring import Channel, Series, identify_modes
from monitoring.rainflow import count_cycles
from monitoring.series import to_datetime, to_microseconds
from monitoring.spectra import spectra_of
from monitoring.trend import Trend, averaging_us, fit_trend
from portal.alarms.models import Limit, LimitKind
from portal.sensors.messages import as_lists
from portal.sensors.models import Sensor
from portal.sensors.storage import read_means, read_whole

_MOST_READINGS = 2_000_000
_FAINTEST = 1e-30
# A first step that lacks no more than this share counts as whole.
_SPARE_STEP = 0.05


def spectrum(sensor: Sensor, start_us: int, end_us: int) -> dict[str, Any]:
    series = read_whole(sensor, start_us, end_us, _MOST_READINGS)
    spectra = spectra_of(series)
    first, last = series.times_us[[0, -1]].tolist()
    decibels = (10 * np.log10(spectra.picture(first, last).clip(_FAINTEST))).round(1)
    return {
        "start": to_datetime(first),
        "end": to_datetime(last),
        "frequencies_hz": spectra.frequencies_hz.tolist(),
        "densities": spectra.mean().tolist(),
        "spectrogram_db": [[] if np.isnan(each[0]) else each.tolist() for each in decibels],
    }


def cycles(sensor: Sensor, start_us: int, end_us: int, slope: float) -> dict[str, Any]:
    found = count_cycles(read_whole(sensor, start_us, end_us, _MOST_READINGS).values)
    width, counts = found.histogram()
    return {
        "count": found.counts.sum(),
        "largest_range": found.ranges.max(initial=0),
        "equivalent_range": found.equivalent_range(slope),
        "bin_width": width,
        "counts": counts.tolist(),
    }


def trend(sensor: Sensor, start_us: int, end_us: int) -> dict[str, Any]:
    means = _means(sensor, start_us, end_us)
    found = fit_trend(means)
    towards = LimitKind.ABOVE if found.per_day > 0 else LimitKind.BELOW
    return as_lists(means) | {
        "fitted": found.at(means.times_us.astype(float)).tolist(),
        "per_day": found.per_day,
        "margin_per_day": found.margin,
        "projections": [
            each for limit in sensor.limits.filter(kind=towards) if (each := _reach(found, limit))
        ],
    }


def modes(sensors: Sequence[Sensor], start_us: int, end_us: int) -> dict[str, Any]:
    most = _MOST_READINGS // len(sensors)
    channels = [Channel(s.code, s.unit, read_whole(s, start_us, end_us, most)) for s in sensors]
    return {"modes": [*map(asdict, identify_modes(channels))]}


def _means(sensor: Sensor, start_us: int, end_us: int) -> Series:
    """Steps count back from the end. Part of a day would bring the daily swing back in."""
    if sensor.first_at and sensor.latest_at:
        end_us = min(end_us, to_microseconds(sensor.latest_at))
        if (length_us := end_us - max(start_us, to_microseconds(sensor.first_at))) > 0:
            step_us = averaging_us(length_us)
            steps = int(length_us / step_us + _SPARE_STEP)
            return read_means(sensor, max(end_us - steps * step_us + 1, start_us), end_us, step_us)
    return Series.joined([])


def _reach(found: Trend, limit: Limit) -> dict[str, Any] | None:
    if (when := found.reaching(limit.threshold)) is None:
        return None
    return {
        "limit": limit.id,
        "wording": limit.wording,
        "likely_at": to_datetime(when.likely_us),
        "earliest_at": to_datetime(when.earliest_us),
        "latest_at": None if when.latest_us is None else to_datetime(when.latest_us),
    }
