"""Starting replays, and finding what they have to send."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from geomodel.core.errors import InvalidOption, UnusableData
from monitoring.series import to_microseconds
from portal.accounts.models import User
from portal.projects import changes
from portal.projects.models import Project
from portal.sensors.messages import MOST_POINTS, readings_message
from portal.sensors.models import Replay, Sensor
from portal.sensors.spans import read_span

_LONGEST = timedelta(days=366)


@transaction.atomic
def start_replay(
    project: Project,
    actor: User,
    sensors: Sequence[Sensor],
    speed: float,
    start: datetime | None = None,
    end: datetime | None = None,
) -> Replay:
    """Replay a span, cut down to the time for which the sensors have readings."""
    times = [time for s in sensors for time in (s.first_at, s.latest_at) if time]
    if times:
        start, end = max(min(times), start or min(times)), min(max(times), end or max(times))
    if not (times and start and end and start <= end):
        raise UnusableData("These sensors have no readings in that span, so there is no replay.")
    if (end - start) / _LONGEST > speed:
        raise InvalidOption("The replay would take over a year. Raise the speed or cut the span.")
    now = timezone.now()
    replay = Replay(project=project, start=start, end=end, speed=speed, created_by=actor)
    replay.started_at, replay.ends_at = now, now + (end - start) / speed
    changes.create(replay, actor)
    replay.sensors.set(sensors)
    project.replays.filter(ends_at__lt=now - timedelta(days=1)).delete()
    return replay


def messages_between(project_id: UUID, since: datetime, now: datetime) -> list[str]:
    """Return what the project's replays pass after `since`, up to and including `now`."""
    texts = []
    playing = Replay.objects.filter(project=project_id, started_at__lte=now, ends_at__gt=since)
    for replay in playing.prefetch_related("sensors"):
        is_new = replay.started_at > since
        start_us = to_microseconds(replay.start) if is_new else replay.position_us(since) + 1
        spans = {
            sensor.id: read_span(sensor, start_us, replay.position_us(now), MOST_POINTS)
            for sensor in replay.sensors.all()
        }
        if due := {sensor_id: span.series for sensor_id, span in spans.items() if span.count}:
            texts.append(readings_message(due, replay.id))
    return texts
