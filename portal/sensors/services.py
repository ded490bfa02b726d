"""Changing sensors, and taking in their readings."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from typing import Any

import numpy as np
from django.contrib.gis.geos import Point
from django.db import transaction
from django.dispatch import Signal, receiver
from django.utils import timezone
from numpy.typing import NDArray

from geomodel.core.crs import WGS84
from geomodel.core.errors import InvalidOption, UnusableData
from geomodel.core.placement import Placement
from geomodel.core.report import counted, some_of
from monitoring.series import Channel, Times, to_microseconds
from portal.accounts.models import User
from portal.failures import Conflict
from portal.projects import changes
from portal.projects.models import Project
from portal.projects.services import lock
from portal.sensors import messages, storage
from portal.sensors.kinds import guess_kind
from portal.sensors.models import Chunk, Device, Sensor
from portal.structures.models import Asset
from portal.structures.services import asset_moved

# A logger sends all day, and an event for each batch would bury every other change.
_SENDER_NOTED_EVERY = timedelta(hours=1)
_NOT_NEEDED = ("location", "level", "asset", "element", "kind", "keep_days", "deleted_at")

readings_arrived = Signal()
"""Sent with `project`, and the `fresh` series by sensor, in the transaction that stores them."""


Sender = User | Device | None
"""None for what the portal has worked out itself."""


class UnknownSensor(InvalidOption):
    code = "unknown_sensor"


@dataclass(frozen=True, slots=True, eq=False)
class Arrival:
    """Readings as they were sent: in any order, and NaN where a value is missing."""

    code: str
    times_us: Times
    values: NDArray[np.float64]


@transaction.atomic
def create_sensor(project: Project, actor: User | None, **values: Any) -> Sensor:
    _claim(project, values["code"])
    sensor = Sensor(project=project, **values)
    changes.create(sensor, actor)
    return sensor


@transaction.atomic
def change_sensor(sensor: Sensor, actor: User | None, values: Mapping[str, Any]) -> None:
    lock(sensor.project)
    if values.get("code", sensor.code) != sensor.code:
        _claim(sensor.project, values["code"])
    is_rebased = values.get("baseline_at", sensor.baseline_at) != sensor.baseline_at
    changes.update(sensor, actor, values)
    if is_rebased:
        sensor.baseline_value = None
        storage.find_baseline(sensor)
        sensor.save(update_fields=["baseline_value"])


@transaction.atomic
def take_in(project: Project, sender: Sender, arrivals: Sequence[Arrival]) -> Counter[str]:
    """Store readings, and send the new ones to open browsers once they are safe."""
    lock(project)
    by_code: dict[str, list[Arrival]] = {}
    for arrival in arrivals:
        by_code.setdefault(arrival.code, []).append(arrival)
    codes = list(by_code)
    named = project.sensors.filter(code__in=codes).defer(*_NOT_NEEDED).order_by()
    sensors = {sensor.code: sensor for sensor in named}
    if unknown := [code for code in codes if code not in sensors]:
        raise UnknownSensor(
            f"The project has no sensor with the code {some_of(unknown)}, so nothing was stored. "
            "Add the sensor, then send the readings again."
        )
    stored = storage.store({sensor: _joined(by_code[code]) for code, sensor in sensors.items()})
    fresh = {s: s.calibration.of(each.fresh) for s, each in stored.items() if len(each.fresh)}
    if fresh:
        _note_sender(project, sender, codes)
        readings_arrived.send(Sensor, project=project, fresh=fresh)
        by_id = {sensor.id: series for sensor, series in fresh.items()}
        transaction.on_commit(partial(messages.broadcast, project.id, by_id))
    tally = Counter[str]()
    for each in stored.values():
        tally.update(each.tally)
    return tally


def sensor_for(project: Project, actor: User | None, channel: Channel, source: str) -> Sensor:
    """Return the sensor that a file's channel stands for, adding it if there is none."""
    values = {"code": channel.name, "unit": channel.unit}
    for name, text in values.items():
        if len(text) > getattr(Sensor, name).field.max_length:
            raise UnusableData(f"{source}: the heading '{text[:60]}…' is too long. Shorten it.")
    sensor = project.sensors.filter(code=channel.name).first()
    if sensor is None:
        return create_sensor(project, actor, kind=guess_kind(channel.name, channel.unit), **values)
    if sensor.scale == 1 and channel.unit and sensor.unit and channel.unit != sensor.unit:
        raise UnusableData(
            f"{source}: '{channel.name}' is in {channel.unit}, but the sensor measures in "
            f"{sensor.unit}, so nothing was stored. Change the heading, or the sensor's unit or "
            "scale."
        )
    return sensor


@transaction.atomic
def erase_readings(sensor: Sensor, actor: User, start: datetime, end: datetime) -> None:
    lock(sensor.project)
    sensor.refresh_from_db()
    if count := storage.erase(sensor, to_microseconds(start), to_microseconds(end)):
        title = f"{counted(count, 'reading')} of {sensor}"
        detail = {"sensor": sensor.id, "start": start, "end": end}
        changes.record(sensor.project, actor, "deleted", Chunk, title, detail)


@receiver(asset_moved)
def move_with_asset(
    asset: Asset, actor: User | None, old: Placement, new: Placement, **signal: Any
) -> None:
    for sensor in asset.sensors.all():
        if sensor.location and sensor.level is not None:
            within = old.from_map(np.array([[*sensor.location.coords, sensor.level]]), WGS84)
            longitude, latitude, level = new.to_map(within, WGS84)[0].tolist()
            moved = {"location": Point(longitude, latitude, srid=4326), "level": round(level, 3)}
            changes.update(sensor, actor, moved)


def _claim(project: Project, code: str) -> None:
    lock(project)
    if project.sensors.filter(code=code).exists():
        raise Conflict(f"The project already has a sensor with the code '{code}'. Choose another.")


def _joined(arrivals: Sequence[Arrival]) -> storage.Sent:
    times_us = np.concatenate([arrival.times_us for arrival in arrivals])
    return times_us, np.concatenate([arrival.values for arrival in arrivals])


def _note_sender(project: Project, sender: Sender, codes: list[str]) -> None:
    now, title = timezone.now(), f"Readings of {some_of(codes)}"
    if isinstance(sender, Device):
        # By the hour on the clock, as the last time moves on with every batch.
        if sender.last_sent_at is None or f"{sender.last_sent_at:%F %H}" != f"{now:%F %H}":
            changes.record(project, None, "sent", Chunk, f"{title}, from {sender}")
        Device.objects.filter(pk=sender.pk).update(last_sent_at=now, fault="")
        sender.last_sent_at = now
        return
    since = now - _SENDER_NOTED_EVERY
    if sender and not project.events.filter(at__gte=since, verb="sent", actor=sender).exists():
        changes.record(project, sender, "sent", Chunk, title)
