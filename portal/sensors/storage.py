"""A sensor's readings in chunks. Writers hold a transaction, and the lock on the project."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
from django.db.models import QuerySet
from numpy.typing import NDArray

from geomodel.core.errors import LimitExceeded
from monitoring.chunks import decode_chunk, encode_chunk, roll_up
from monitoring.merging import merge
from monitoring.series import Series, Times, to_datetime, to_microseconds
from monitoring.thinning import bucket_for, keep_extremes
from portal.sensors.models import ROLL_UP, Chunk, Sensor

# Each arrival rewrites the last chunk, so larger ones would slow live data down.
CHUNK_READINGS = 4096
# A chunk that is no wider than this on a chart is drawn by its two peaks, and not read.
_MOST_BUCKETS = 4
_READ_AT_ONCE = 50
_SUMMARY = ["reading_count", "first_at", "latest_at", "latest_value"]


@dataclass(frozen=True, slots=True)
class Stored:
    """The readings that were new, and a count of each thing that became of an arrival."""

    fresh: Series
    tally: Counter[str]


@dataclass(frozen=True, slots=True)
class Span:
    """`count` is how many readings there are, of which `series` may hold only the extremes."""

    series: Series
    count: int
    mean: float | None = None


def store(sensor: Sensor, times_us: Times, values: NDArray[np.float64]) -> Stored:
    """Put readings in their places, in whatever order they come and however often."""
    fresh: list[Series] = []
    tally: Counter[str] = Counter()
    if not len(times_us):
        return Stored(Series.joined([]), tally)
    order = np.argsort(times_us, kind="stable")
    times_us, values = times_us[order], values[order]
    near = _chunks(sensor, int(times_us[0]), int(times_us[-1])).defer("data")
    chunks = list(near) or [sensor.chunks.first() or Chunk(sensor=sensor)]
    # A reading belongs to the last chunk that starts at or before it, so that none overlap.
    cuts = np.searchsorted(times_us, [chunk.start_us for chunk in chunks[1:]])
    arrivals = zip(chunks, np.split(times_us, cuts), np.split(values, cuts), strict=True)
    for chunk, own_times, own_values in arrivals:
        if len(own_times):
            merged = merge(_content(chunk), own_times, own_values)
            if len(merged.fresh):
                _rewrite(chunk, merged.whole)
            fresh.append(merged.fresh)
            tally.update(
                stored=len(merged.fresh),
                duplicates=merged.duplicates,
                conflicts=merged.conflicts,
                missing=merged.missing,
            )
    stored = Stored(Series.joined(fresh), tally)
    _summarise(sensor, stored.fresh)
    return stored


def read_span(sensor: Sensor, start_us: int, end_us: int, most: int) -> Span:
    """Return the readings of a span, ends included. Above `most`, peaks stand in for the rest."""
    if sensor.first_at is None or sensor.latest_at is None:
        return Span(Series.joined([]), 0)
    length_us = min(end_us, to_microseconds(sensor.latest_at)) - max(
        start_us, to_microseconds(sensor.first_at)
    )
    bucket_us = bucket_for(length_us, most)
    chunks = _chunks(sensor, start_us, end_us).filter(end_us__gte=start_us)
    rows = [*chunks.values_list(*ROLL_UP, named=True)]
    is_many = sum(row.count for row in rows[1:-1]) > most
    rolled = [
        row
        for row in rows[1:-1]
        if is_many and row.count and row.end_us - row.start_us < _MOST_BUCKETS * bucket_us
    ]
    sums = [(row.count, row.mean) for row in rolled]
    peaks = {
        t: v for row in rolled for t, v in ((row.least_us, row.least), (row.most_us, row.most))
    }
    pieces = [Series(np.array([*peaks], dtype=np.int64), np.array([*peaks.values()]))]
    unrolled = sorted({row.start_us for row in rows} - {row.start_us for row in rolled})
    for first in range(0, len(unrolled), _READ_AT_ONCE):
        for chunk in sensor.chunks.filter(start_us__in=unrolled[first : first + _READ_AT_ONCE]):
            if len(piece := _content(chunk).between(start_us, end_us)):
                sums.append((len(piece), roll_up(piece)["mean"]))
                pieces.append(keep_extremes(piece, bucket_us) if is_many else piece)
    series, count = Series.joined(pieces), sum(count for count, _ in sums)
    series = series[np.argsort(series.times_us)]
    mean = math.fsum(own / count * mean for own, mean in sums) if count else None
    return Span(keep_extremes(series, bucket_us) if count > most else series, count, mean)


def read_whole(sensor: Sensor, start_us: int, end_us: int, most: int) -> Series:
    """Return every reading of a span, or refuse if there are more than `most`."""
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
    chunks = _chunks(sensor, start_us, end_us).filter(end_us__gte=start_us)
    for row in chunks.values_list(*ROLL_UP, named=True):
        first, last = row.start_us - start_us, row.end_us - start_us
        if first // step_us == last // step_us and row.end_us <= end_us:
            sums[:, first // step_us] += row.count * np.array([1, (first + last) / 2, row.mean])
            continue
        for chunk in sensor.chunks.filter(start_us=row.start_us):
            piece = _content(chunk).between(start_us, end_us)
            since = piece.times_us - start_us
            for total, weights in zip(sums, (None, since, piece.values), strict=True):
                total += np.bincount(since // step_us, weights, len(total))
    counts, times, values = sums[:, sums[0] > 0]
    return Series(start_us + (times / counts).astype(np.int64), values / counts)


def read_around(sensor: Sensor, start_us: int, end_us: int) -> Series:
    """Return every reading of a span, and some on either side."""
    later = sensor.chunks.filter(start_us__gt=end_us)[:1]
    return Series.joined([*map(_content, (*_chunks(sensor, start_us, end_us), *later))])


def erase(sensor: Sensor, start_us: int, end_us: int) -> int:
    """Delete the readings of a span, ends included, and return how many there were."""
    count = 0
    for chunk in list(_chunks(sensor, start_us, end_us).defer("data")):
        content = _content(chunk)
        kept = content[(content.times_us < start_us) | (content.times_us > end_us)]
        count += len(content) - len(kept)
        if len(kept):
            _rewrite(chunk, kept)
        else:
            chunk.delete()
    first, last = sensor.chunks.first(), sensor.chunks.last()
    sensor.reading_count -= count
    sensor.first_at = to_datetime(first.start_us) if first else None
    sensor.latest_at = to_datetime(last.end_us) if last else None
    sensor.latest_value = float(_content(last).values[-1]) if last else None
    sensor.save(update_fields=_SUMMARY)
    return count


def _chunks(sensor: Sensor, start_us: int, end_us: int) -> QuerySet[Chunk]:
    """Return the chunks that start in a span, and the one before them."""
    earlier = sensor.chunks.filter(start_us__lte=start_us).values_list("start_us", flat=True).last()
    return sensor.chunks.filter(start_us__range=(start_us if earlier is None else earlier, end_us))


def _content(chunk: Chunk) -> Series:
    return decode_chunk(bytes(chunk.data)) if chunk.pk else Series.joined([])


def _rewrite(chunk: Chunk, series: Series) -> None:
    size = CHUNK_READINGS
    # After an append, later ones fill the last part. After an insertion, nothing would.
    if chunk.pk and series.times_us[-1] == chunk.end_us:
        size = math.ceil(len(series) / math.ceil(len(series) / size))
    for first in range(0, len(series), size):
        part = series[first : first + size]
        Chunk(
            pk=None if first else chunk.pk,
            sensor_id=chunk.sensor_id,
            data=encode_chunk(part),
            **roll_up(part),
        ).save()


def _summarise(sensor: Sensor, fresh: Series) -> None:
    if not len(fresh):
        return
    first, last = to_datetime(fresh.times_us[0]), to_datetime(fresh.times_us[-1])
    sensor.reading_count += len(fresh)
    sensor.first_at = min(first, sensor.first_at or first)
    if sensor.latest_at is None or last > sensor.latest_at:
        sensor.latest_at, sensor.latest_value = last, float(fresh.values[-1])
    sensor.save(update_fields=_SUMMARY)
