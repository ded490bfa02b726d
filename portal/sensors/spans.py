"""Reads stored readings, calibrated.

Each function takes its chunks in one query, as compaction may join them between two.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.db.models import Case, F, Q, Sum, When
from django.db.models.lookups import Exact, LessThan

from geomodel.core.errors import LimitExceeded, UnusableData
from monitoring.calibration import Calibration
from monitoring.chunks import decode_chunk, peaks_of, roll_up
from monitoring.series import Series, to_datetime, to_microseconds
from monitoring.thinning import bucket_for, keep_extremes
from portal.sensors.models import Form, Sensor

# A chunk that is no wider than this on a chart is drawn by its two peaks, and not read.
_MOST_BUCKETS = 4
_PEAKS = ("least", "least_us", "most", "most_us")


@dataclass(frozen=True, slots=True)
class Span:
    """`count` is how many readings there are, of which `series` may hold only the extremes."""

    series: Series
    count: int
    mean: float | None = None


def read_span(
    sensor: Sensor, start_us: int, end_us: int, most: int, *, is_raw: bool = False
) -> Span:
    """Return the readings of a span, ends included. Above `most`, peaks stand in for the rest."""
    if sensor.first_at is None or sensor.latest_at is None:
        return Span(Series.joined([]), 0)
    first_us, last_us = map(to_microseconds, (sensor.first_at, sensor.latest_at))
    bucket_us = bucket_for(min(end_us, last_us) - max(start_us, first_us), most)
    inside = sensor.chunks.filter(start_us__range=(start_us, end_us), end_us__lte=end_us)
    is_many = (inside.aggregate(all=Sum("count"))["all"] or 0) > most
    is_narrow = LessThan(F("end_us") - F("start_us"), _MOST_BUCKETS * bucket_us if is_many else 0)
    rolled, pieces, sums = [], [], []
    for row, piece in _pieces(sensor, start_us, end_us, is_narrow, _PEAKS):
        if piece is None:
            rolled.append(row)
            sums.append((row.count, row.mean))
        elif len(piece):
            pieces.append(keep_extremes(piece, bucket_us) if is_many else piece)
            sums.append((len(piece), roll_up(piece)["mean"]))
    series = Series.joined([peaks_of(rolled).between(start_us, end_us), *pieces])
    series, count = series[np.argsort(series.times_us)], sum(count for count, _ in sums)
    if not count:
        return Span(series, 0)
    calibration = Calibration() if is_raw else sensor.calibration
    return Span(
        calibration.of(keep_extremes(series, bucket_us) if count > most else series),
        count,
        calibration.of_value(math.fsum(own / count * mean for own, mean in sums)),
    )


def read_whole(sensor: Sensor, start_us: int, end_us: int, most: int) -> Series:
    """Return every reading of a span, or refuse if there are more than `most`."""
    expired = sensor.chunks_over(start_us, end_us).filter(form=Form.EXPIRED)
    if (until_us := expired.values_list("end_us", flat=True).last()) is not None:
        raise UnusableData(
            f"{sensor} has kept only hourly peaks and means up to "
            f"{to_datetime(until_us):%Y-%m-%d %H:%M} UTC. Choose a later period."
        )
    span = read_span(sensor, start_us, end_us, most)
    if span.count > most:
        raise LimitExceeded(
            f"{sensor} has {span.count:,} readings in that period, and this takes {most:,}. "
            "Choose a shorter one."
        )
    return span.series


def read_means(sensor: Sensor, start_us: int, end_us: int, step_us: int) -> Series:
    """Return the mean time and value of each step from `start_us` that has readings."""
    sums = np.zeros((3, (end_us - start_us) // step_us + 1))
    in_one_step = Exact(*((F(end) - start_us) / step_us for end in ("start_us", "end_us")))
    for row, piece in _pieces(sensor, start_us, end_us, in_one_step, ("start_us", "end_us")):
        if piece is None:
            middle = min(max((row.start_us + row.end_us) // 2, start_us), end_us) - start_us
            sums[:, middle // step_us] += row.count * np.array([1, middle, row.mean])
            continue
        since = piece.times_us - start_us
        for total, weights in zip(sums, (None, since, piece.values), strict=True):
            total += np.bincount(since // step_us, weights, len(total))
    counts, times, values = sums[:, sums[0] > 0]
    means = Series(start_us + (times / counts).astype(np.int64), values / counts)
    return sensor.calibration.of(means)


def read_around(sensor: Sensor, start_us: int, end_us: int) -> Series:
    """Return every reading of a span, and a few on either side."""
    starts = sensor.chunks.values_list("start_us", flat=True)
    before = [*starts.filter(start_us__lte=start_us).reverse()[:4]] or [start_us]
    after = [*starts.filter(start_us__gt=end_us)[:4]] or [end_us]
    chunks = sensor.chunks.filter(start_us__range=(before[-1], after[-1]))
    return sensor.calibration.of(Series.joined([chunk.content() for chunk in chunks]))


def _pieces(
    sensor: Sensor, start_us: int, end_us: int, is_summed_up: Any, fields: Sequence[str]
) -> Iterator[tuple[Any, Series | None]]:
    """Yield each chunk's count, mean and `fields`, with its readings unless those will do."""
    is_inside = Q(start_us__gte=start_us, end_us__lte=end_us)
    wanted = Case(When(Q(form=Form.EXPIRED) | (is_inside & is_summed_up), None), default="data")
    chunks = sensor.chunks_over(start_us, end_us).annotate(wanted=wanted)
    for row in chunks.values_list("count", "mean", *fields, "wanted", named=True).iterator(200):
        yield row, decode_chunk(bytes(row.wanted)).between(start_us, end_us) if row.wanted else None
