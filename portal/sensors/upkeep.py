"""Joins the small chunks that live readings leave, and lets old readings expire."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import Any

import numpy as np
from django.db import transaction
from django.db.models import Count
from django.utils import timezone

from monitoring.chunks import decode_chunk, encode_chunk, roll_up
from monitoring.series import Series, to_microseconds
from portal.projects.services import lock
from portal.sensors import storage
from portal.sensors.models import Chunk, Form, Sensor

_WORTH_JOINING = 32
# Loggers wait while a transaction lasts.
_CHUNKS_AT_ONCE = 500
_HOUR_US = 3_600_000_000


def compact() -> None:
    loose = Chunk.objects.filter(form=Form.LOOSE).values("sensor").annotate(rows=Count("*"))
    due = [*loose.filter(rows__gte=_WORTH_JOINING).order_by().values_list("sensor", flat=True)]
    for sensor in Sensor.with_deleted.filter(pk__in=due).select_related("project"):
        while _join_some(sensor) == _CHUNKS_AT_ONCE:
            pass


def expire() -> None:
    """Leave only hourly roll-ups of what is older than its sensor's retention."""
    for sensor in Sensor.objects.exclude(keep_days=None).select_related("project"):
        while _expire_some(sensor):
            pass


@transaction.atomic
def _join_some(sensor: Sensor) -> int:
    lock(sensor.project)
    loose = sensor.chunks.filter(form=Form.LOOSE)
    if (first_us := loose.values_list("start_us", flat=True).first()) is None:
        return 0
    rows = sensor.chunks_from(first_us - 1, Chunk.FAR_US)
    chunks = [
        *rows.values_list("id", "start_us", "count", "form", "data", named=True)[:_CHUNKS_AT_ONCE]
    ]
    for first, *rest in _runs(chunks):
        if rest:
            joined = Series.joined([decode_chunk(bytes(each.data)) for each in (first, *rest)])
            sensor.chunks.filter(start_us__range=(rest[0].start_us, rest[-1].start_us)).delete()
            storage.rewrite(Chunk(pk=first.id, sensor=sensor), joined)
    loose.filter(start_us__lte=chunks[-1].start_us).update(form=Form.PACKED)
    return len(chunks)


def _runs(chunks: Sequence[Any]) -> Iterator[list[Any]]:
    """Yield neighbours that fit into one chunk together."""
    run, count = list[Any](), 0
    for chunk in chunks:
        size = storage.CHUNK_READINGS if chunk.form == Form.EXPIRED else chunk.count
        if run and count + size > storage.CHUNK_READINGS:
            yield run
            run, count = [], 0
        run.append(chunk)
        count += size
    yield run


@transaction.atomic
def _expire_some(sensor: Sensor) -> bool:
    lock(sensor.project)
    sensor.refresh_from_db()
    if sensor.keep_days is None or sensor.latest_at is None:
        return False
    # The latest reading stays, however old it is.
    until_us = to_microseconds(min(timezone.now() - timedelta(sensor.keep_days), sensor.latest_at))
    old = sensor.chunks.filter(start_us__lt=until_us, end_us__lt=until_us)
    chunks = [*old.exclude(form=Form.EXPIRED)[: _CHUNKS_AT_ONCE // 10]]
    for chunk in chunks:
        content = chunk.content()
        chunk.delete()
        for rows in np.split(
            np.arange(len(content)), np.flatnonzero(np.diff(content.times_us // _HOUR_US)) + 1
        ):
            _add_to_hour(sensor, content[rows])
    return bool(chunks)


def _add_to_hour(sensor: Sensor, piece: Series) -> None:
    """Its data are its two peaks."""
    new = Chunk(sensor=sensor, form=Form.EXPIRED, **roll_up(piece))
    hour_us = new.start_us // _HOUR_US * _HOUR_US
    last = sensor.chunks.filter(start_us__range=(hour_us, new.start_us)).last()
    if last and last.form == Form.EXPIRED:
        piece = Series.joined([last.content(), piece])
        count = last.count + new.count
        mean = last.mean * (last.count / count) + new.mean * (new.count / count)
        whole = roll_up(piece) | {"start_us": last.start_us, "count": count, "mean": mean}
        new = Chunk(pk=last.pk, sensor=sensor, form=Form.EXPIRED, **whole)
    new.data = encode_chunk(piece[np.unique([piece.values.argmin(), piece.values.argmax()])])
    new.save()
