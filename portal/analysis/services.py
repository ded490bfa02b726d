"""Questions to stored readings. Times go out in seconds since 1970."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from geomodel.core.errors import UnusableData
from monitoring import Channel, Mode, Series, identify_modes
from monitoring.modes import Method
from monitoring.rainflow import count_cycles
from monitoring.series import to_datetime, to_microseconds
from monitoring.spectra import spectra_of
from monitoring.trend import Trend, fit_trend, steps_over
from portal.alarms.models import Limit, LimitKind
from portal.sensors.messages import as_lists
from portal.sensors.models import Sensor
from portal.sensors.spans import read_means, read_span, read_whole

_MOST_READINGS = 2_000_000
_MOST_PAIRS = 2_000
_FAINTEST = 1e-30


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
    return count_cycles(read_whole(sensor, start_us, end_us, _MOST_READINGS).values).summary(slope)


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


def pairs(sensor: Sensor, against: Sensor, start_us: int, end_us: int) -> dict[str, Any]:
    """Means over common steps, as two loggers seldom read at the same instants."""
    for each in (sensor, against):
        if each.first_at is None or each.latest_at is None:
            raise UnusableData(f"{each} has no readings yet.")
        start_us = max(start_us, to_microseconds(each.first_at))
        end_us = min(end_us, to_microseconds(each.latest_at))
    if start_us > end_us:
        raise UnusableData(f"{sensor} and {against} share no time in this period.")
    fewest = min(read_span(each, start_us, end_us, 4).count for each in (sensor, against))
    step_us = max((end_us - start_us) // max(min(fewest - 1, _MOST_PAIRS), 1), 1)
    # Centred on the readings, so that jitter puts none into its neighbour's step.
    since_us = start_us - step_us // 2
    y, x = (read_means(each, since_us, end_us, step_us) for each in (sensor, against))
    _, in_x, in_y = np.intersect1d(
        (x.times_us - since_us) // step_us, (y.times_us - since_us) // step_us, return_indices=True
    )
    x, y = x[in_x], y[in_y]
    varies = len(x) > 2 and np.ptp(x.values) > 0 and np.ptp(y.values) > 0
    return as_lists(y) | {
        "against": x.values.tolist(),
        "step_s": step_us / 1e6,
        "correlation": float(np.corrcoef(x.values, y.values)[0, 1]) if varies else None,
    }


def modes_of(
    sensors: Sequence[Sensor], start_us: int, end_us: int, method: Method = "ssi"
) -> list[Mode]:
    most = _MOST_READINGS // len(sensors)
    channels = [Channel(s.code, s.unit, read_whole(s, start_us, end_us, most)) for s in sensors]
    return identify_modes(channels, method)


def _means(sensor: Sensor, start_us: int, end_us: int) -> Series:
    if sensor.first_at and sensor.latest_at:
        end_us = min(end_us, to_microseconds(sensor.latest_at))
        if (first_us := max(start_us, to_microseconds(sensor.first_at))) < end_us:
            since_us, step_us = steps_over(first_us, end_us)
            return read_means(sensor, max(since_us, start_us), end_us, step_us)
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
