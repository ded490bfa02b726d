"""A sensor's readings in chunks. Writers hold a transaction, and the lock on the project."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from django.db.models import QuerySet
from numpy.typing import NDArray

from monitoring.chunks import decode_chunk, encode_chunk
from monitoring.merging import merge
from monitoring.series import Series, Times, to_datetime, to_microseconds
from monitoring.thinning import bucket_for, keep_extremes
from portal.sensors.models import Chunk, Sensor

# Each arrival rewrites the last chunk, so larger ones would slow live data down.
CHUNK_READINGS = 4096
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
    pieces, count = [], 0
    for piece in _pieces(sensor, start_us, end_us):
        count += len(piece)
        pieces.append(keep_extremes(piece, bucket_us) if count > most else piece)
    series = Series.joined(pieces)
    return Span(keep_extremes(series, bucket_us) if count > most else series, count)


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


def _pieces(sensor: Sensor, start_us: int, end_us: int) -> Iterator[Series]:
    for chunk in _chunks(sensor, start_us, end_us).filter(end_us__gte=start_us).iterator(50):
        yield _content(chunk).between(start_us, end_us)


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
            start_us=int(part.times_us[0]),
            end_us=int(part.times_us[-1]),
            data=encode_chunk(part),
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
