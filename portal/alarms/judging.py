"""From readings to alarms, in the transaction that stores them, so that neither is lost alone."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from django.db import transaction
from django.db.models import Q
from django.dispatch import receiver
from django.utils import timezone

from monitoring.limits import Episode, Watch, judge
from monitoring.sampling import values_at
from monitoring.series import Series, to_datetime
from portal.alarms.models import Alarm, Limit, LimitKind
from portal.alarms.services import announce, new_alarm
from portal.projects.bulk import update_rows
from portal.projects.models import Project
from portal.projects.services import lock
from portal.sensors.models import Sensor
from portal.sensors.services import readings_arrived
from portal.sensors.spans import read_around

# A limit that trips again so soon has the same cause, and must not wake anybody twice.
_SAME_ALARM_WITHIN = timedelta(minutes=10)


@receiver(readings_arrived)
def judge_arrivals(project: Project, fresh: Mapping[Sensor, Series], **signal: Any) -> None:
    sensors, judged = {sensor.id: sensor for sensor in fresh}, []
    for limit in project.limits.filter(sensor__in=[*sensors]):
        limit.sensor = sensors[limit.sensor_id]
        if limit.kind == LimitKind.SILENCE:
            _judge_silence(limit, timezone.now())
            continue
        series = _measured(limit, fresh[limit.sensor])
        if limit.judged_us is not None and len(series) and series.times_us[0] <= limit.judged_us:
            is_late = series.times_us <= limit.judged_us
            _judge_late(limit, series[is_late])
            series = series[~is_late]
        if len(series):
            _judge_latest(limit, series)
            judged.append(limit)
    update_rows(judged, ["judged_us", "is_tripped", "over_since_us"])


def look_for_silence() -> None:
    now = timezone.now()
    quiet = Limit.objects.filter(kind=LimitKind.SILENCE, is_tripped=False)
    present = quiet.filter(sensor__deleted_at=None, project__deleted_at=None).select_related(
        "sensor"
    )
    for limit in (each for each in present if _silent_from(each) < now):
        with transaction.atomic():
            lock(limit.project)
            if still := present.filter(pk=limit.pk).first():
                _judge_silence(still, now)


def _silent_from(limit: Limit) -> datetime:
    return (limit.sensor.latest_at or limit.created_at) + timedelta(seconds=limit.threshold)


def _judge_silence(limit: Limit, now: datetime) -> None:
    if (is_silent := _silent_from(limit) < now) == limit.is_tripped:
        return
    if is_silent:
        alarm = _reopened(limit, limit.alarms.first(), _silent_from(limit))
    else:
        alarm = limit.alarms.get(cleared_at=None)
        alarm.cleared_at = max(limit.sensor.latest_at or now, alarm.raised_at)
    _save(alarm, was_active=not is_silent)
    Limit.objects.filter(pk=limit.pk).update(is_tripped=is_silent)


def _measured(limit: Limit, series: Series) -> Series:
    """Return the readings, or how each differs from that of a window before."""
    if limit.kind != LimitKind.CHANGE:
        return series
    earlier_us = series.times_us - round(limit.window_s * 1e6)
    stored = read_around(limit.sensor, int(earlier_us[0]), int(earlier_us[-1]))
    changes = series.values - values_at(stored, earlier_us)
    return Series(series.times_us, changes)[np.isfinite(changes)]


def _excess(limit: Limit, values: Any) -> Any:
    if limit.kind == LimitKind.BELOW:
        return limit.threshold - values
    return (np.abs(values) if limit.kind == LimitKind.CHANGE else values) - limit.threshold


def _episodes(limit: Limit, series: Series, watch: Watch) -> tuple[list[Episode], Watch]:
    excess = Series(series.times_us, _excess(limit, series.values))
    return judge(excess, watch, limit.hysteresis, round(limit.duration_s * 1e6))


def _judge_latest(limit: Limit, series: Series) -> None:
    episodes, watch = _episodes(limit, series, Watch(limit.is_tripped, limit.over_since_us))
    if episodes:
        last = limit.alarms.filter(cleared_at=None).first() or limit.alarms.first()
        _apply(limit, series, episodes, last)
    limit.is_tripped, limit.over_since_us = watch.is_tripped, watch.over_since_us
    limit.judged_us = int(series.times_us[-1])


def _judge_late(limit: Limit, series: Series) -> None:
    """What a logger sends after an outage is history. It raises alarms that are over already."""
    unknown = []
    for each in _episodes(limit, series, Watch())[0]:
        start_us, end_us = each.start_us or 0, each.end_us or int(series.times_us[-1])
        unknown.append(Episode(start_us, end_us, each.worst))
    if unknown:
        since = Q(cleared_at=None) | Q(cleared_at__gte=to_datetime(series.times_us[0]))
        spans = [*limit.alarms.filter(since).values_list("raised_at", "cleared_at")]
        _apply(limit, series, [e for e in unknown if not _is_within(e, spans)], None)


def _is_within(episode: Episode, spans: list[tuple[datetime, datetime | None]]) -> bool:
    start, end = to_datetime(episode.start_us or 0), to_datetime(episode.end_us or 0)
    return any(raised <= start and end <= (cleared or end) for raised, cleared in spans)


def _apply(limit: Limit, series: Series, episodes: list[Episode], alarm: Alarm | None) -> None:
    """Each alarm is written once, however often a vibration crosses its limit."""
    touched: dict[Alarm, bool] = {}
    for episode in episodes:
        was_active = alarm is not None and alarm.cleared_at is None
        if episode.start_us is not None or alarm is None:
            start = to_datetime(episode.start_us or series.times_us[0])
            alarm = _reopened(limit, alarm, start)
        touched.setdefault(alarm, was_active)
        alarm.cleared_at = None if episode.end_us is None else to_datetime(episode.end_us)
        if episode.worst is not None:
            value = float(series.values[episode.worst])
            if alarm.worst_value is None or _excess(limit, value) > _excess(
                limit, alarm.worst_value
            ):
                alarm.worst_value, alarm.worst_at = (
                    value,
                    to_datetime(series.times_us[episode.worst]),
                )
    for each, was_active in touched.items():
        _save(each, was_active)


def _reopened(limit: Limit, last: Alarm | None, start: datetime) -> Alarm:
    """Return the last alarm if it has only just cleared and is unacknowledged, else a new one."""
    if (
        last
        and last.cleared_at
        and not last.acknowledged_at
        and (last.wording, last.severity) == (limit.wording, limit.severity)
        and start - last.cleared_at < _SAME_ALARM_WITHIN
    ):
        last.cleared_at, last.count = None, last.count + 1
        return last
    return new_alarm(limit, start)


def _save(alarm: Alarm, was_active: bool) -> None:
    is_new, is_active = alarm._state.adding, alarm.cleared_at is None
    alarm.save()
    if is_new or (is_active and not was_active):
        announce(alarm, "raised", is_news=is_new)
    if not is_active and (is_new or was_active):
        announce(alarm, "cleared", is_news=alarm.count == 1 and not is_new)
