"""Writes readings as they were sent. Callers hold a transaction, and the lock on the project."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from monitoring.chunks import encode_chunk, roll_up
from monitoring.merging import Merge, merge
from monitoring.series import Series, Times, to_datetime, to_microseconds
from portal.projects.bulk import insert_rows, update_rows
from portal.sensors.models import ROLL_UP, Chunk, Form, Sensor

CHUNK_READINGS = 4096

_NONE = Series.joined([])
_SUMMARY = ["reading_count", "latest_at", "latest_value"]
_ORIGIN = ["first_at", "baseline_value"]

Sent = tuple[Times, NDArray[np.float64]]


@dataclass(frozen=True, slots=True)
class Stored:
    """The readings that were new, and a count of each thing that became of an arrival."""

    fresh: Series
    tally: Counter[str]


def store(arrivals: Mapping[Sensor, Sent]) -> dict[Sensor, Stored]:
    """Put readings in their places, in whatever order they come and however often.

    Those after a sensor's latest, as nearly all are, become new chunks, and nothing is read.
    """
    stored, appended = {}, list[tuple[Any, ...]]()
    for sensor, (times_us, values) in arrivals.items():
        reached_us = to_microseconds(sensor.latest_at) if sensor.latest_at else -math.inf
        is_late = times_us <= reached_us
        newest = merge(_NONE, times_us[~is_late], values[~is_late])
        appended += _rows(sensor, newest.fresh)
        fresh, tally = newest.fresh, _tally(newest)
        if is_late.any():
            late = _insert(sensor, times_us[is_late], values[is_late])
            fresh, tally = Series.joined([late.fresh, fresh]), tally + late.tally
        stored[sensor] = Stored(fresh, tally)
    insert_rows(Chunk, ["sensor", "form", "data", *ROLL_UP], appended)
    _summarise({sensor: each.fresh for sensor, each in stored.items() if len(each.fresh)})
    return stored


def erase(sensor: Sensor, start_us: int, end_us: int) -> int:
    """Delete the readings of a span, ends included, and return how many there were.

    A roll-up whose readings have expired cannot be divided, and goes only if all of it is inside.
    """
    count = 0
    for chunk in list(sensor.chunks_over(start_us, end_us).defer("data")):
        if start_us <= chunk.start_us and chunk.end_us <= end_us:
            count += chunk.count
            chunk.delete()
        elif chunk.form != Form.EXPIRED:
            content = chunk.content()
            kept = content[(content.times_us < start_us) | (content.times_us > end_us)]
            count += len(content) - len(kept)
            rewrite(chunk, kept)
    first, last = sensor.chunks.first(), sensor.chunks.last()
    sensor.reading_count -= count
    sensor.first_at = to_datetime(first.start_us) if first else None
    sensor.latest_at = to_datetime(last.end_us) if last else None
    sensor.latest_value = float(last.content().values[-1]) if last else None
    if sensor.baseline_at and to_microseconds(sensor.baseline_at) <= end_us:
        find_baseline(sensor)
    sensor.save(update_fields=_SUMMARY + _ORIGIN)
    return count


def find_baseline(sensor: Sensor) -> None:
    """Set the first value from the baseline's time on. It outlives the readings' expiry."""
    if sensor.baseline_at is None:
        sensor.baseline_value = None
        return
    since_us = to_microseconds(sensor.baseline_at)
    chunk = sensor.chunks_over(since_us, Chunk.FAR_US).first()
    if chunk is None:
        sensor.baseline_value = None
    elif chunk.form != Form.EXPIRED:
        sensor.baseline_value = float(chunk.content().between(since_us, chunk.end_us).values[0])
    elif sensor.baseline_value is None:
        sensor.baseline_value = chunk.mean


def rewrite(chunk: Chunk, series: Series) -> None:
    """Save a chunk with other readings, in equal parts if they are too many for one."""
    size = math.ceil(len(series) / math.ceil(len(series) / CHUNK_READINGS))
    for first in range(0, len(series), size):
        part = series[first : first + size]
        Chunk(
            pk=None if first else chunk.pk,
            sensor_id=chunk.sensor_id,
            form=chunk.form,
            data=encode_chunk(part),
            **roll_up(part),
        ).save()


def _rows(sensor: Sensor, series: Series) -> Iterator[tuple[Any, ...]]:
    for first in range(0, len(series), CHUNK_READINGS):
        part = series[first : first + CHUNK_READINGS]
        form, summary = Form.LOOSE if len(part) < CHUNK_READINGS else Form.PACKED, roll_up(part)
        yield sensor.pk, form.value, encode_chunk(part), *(summary[name] for name in ROLL_UP)


def _insert(sensor: Sensor, times_us: Times, values: NDArray[np.float64]) -> Stored:
    fresh, tally = [], Counter[str]()
    order = np.argsort(times_us, kind="stable")
    times_us, values = times_us[order], values[order]
    near = sensor.chunks_from(int(times_us[0]), int(times_us[-1])).defer("data")
    chunks = list(near) or [sensor.chunks.first() or Chunk(sensor=sensor)]
    # A reading belongs to the last chunk that starts at or before it, so that none overlap.
    cuts = np.searchsorted(times_us, [chunk.start_us for chunk in chunks[1:]])
    for chunk, *own in zip(chunks, np.split(times_us, cuts), np.split(values, cuts), strict=True):
        for target, times, sent in _places(chunk, *own):
            if target is None:
                tally["expired"] += len(times)
            elif len(times):
                merged = merge(target.content() if target.pk else _NONE, times, sent)
                if len(merged.fresh):
                    rewrite(target, merged.whole)
                fresh.append(merged.fresh)
                tally += _tally(merged)
    return Stored(Series.joined(fresh), tally)


def _places(
    chunk: Chunk, times_us: Any, values: Any
) -> Iterator[tuple[Chunk | None, Times, NDArray[np.float64]]]:
    """Within an expired chunk, nobody can tell a new reading from one that it has counted."""
    if chunk.form != Form.EXPIRED:
        yield chunk, times_us, values
        return
    cuts = np.searchsorted(times_us, [chunk.start_us, chunk.end_us + 1])
    targets = Chunk(sensor_id=chunk.sensor_id), None, Chunk(sensor_id=chunk.sensor_id)
    yield from zip(targets, np.split(times_us, cuts), np.split(values, cuts), strict=True)


def _tally(merged: Merge) -> Counter[str]:
    return Counter(
        stored=len(merged.fresh),
        duplicates=merged.duplicates,
        conflicts=merged.conflicts,
        missing=merged.missing,
    )


def _summarise(fresh: Mapping[Sensor, Series]) -> None:
    moved = []
    for sensor, series in fresh.items():
        first, last = to_datetime(series.times_us[0]), to_datetime(series.times_us[-1])
        origin = sensor.first_at, sensor.baseline_value
        is_late = sensor.latest_at is not None and first < sensor.latest_at
        if sensor.baseline_at and (is_late or sensor.baseline_value is None):
            find_baseline(sensor)
        sensor.reading_count += len(series)
        sensor.first_at = min(first, sensor.first_at or first)
        if sensor.latest_at is None or last > sensor.latest_at:
            sensor.latest_at, sensor.latest_value = last, float(series.values[-1])
        if origin != (sensor.first_at, sensor.baseline_value):
            moved.append(sensor)
    update_rows([*fresh], _SUMMARY)
    update_rows(moved, _ORIGIN)
