"""Changing limits, and what happens to an alarm."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone

from portal.accounts.models import User
from portal.alarms.models import Alarm, Limit, Notice, Severity
from portal.failures import Conflict
from portal.projects import changes
from portal.projects.services import lock


def new_alarm(limit: Limit, raised_at: datetime) -> Alarm:
    return Alarm(
        project=limit.project,
        sensor=limit.sensor,
        limit=limit,
        severity=limit.severity,
        wording=limit.wording,
        raised_at=raised_at,
    )


def announce(alarm: Alarm, verb: str, *, is_news: bool, actor: User | None = None) -> None:
    """Write it into the history and, if it is news, leave a notice for each recipient."""
    changes.record(alarm.project, actor, verb, alarm, detail={"severity": alarm.severity})
    if is_news:
        told = alarm.project.recipients.filter(severity__in=[Severity.WARNING, alarm.severity])
        Notice.objects.bulk_create(Notice(recipient=each, alarm=alarm) for each in told)


@transaction.atomic
def acknowledge(alarm: Alarm, actor: User, note: str) -> None:
    lock(alarm.project)
    alarm.refresh_from_db()
    if alarm.acknowledged_at:
        raise Conflict(f"{alarm.acknowledged_by} has acknowledged this alarm already.")
    alarm.acknowledged_at, alarm.acknowledged_by, alarm.note = timezone.now(), actor.username, note
    alarm.save()
    announce(alarm, "acknowledged", is_news=False, actor=actor)


@transaction.atomic
def change_limit(limit: Limit, actor: User, values: Mapping[str, Any]) -> None:
    if any(getattr(limit, name) != value for name, value in values.items()):
        _stand_down(limit, actor)
        changes.update(limit, actor, values)


@transaction.atomic
def remove_limit(limit: Limit, actor: User) -> None:
    _stand_down(limit, actor)
    changes.remove(limit, actor)


def _stand_down(limit: Limit, actor: User) -> None:
    lock(limit.project)
    for alarm in limit.alarms.filter(cleared_at=None):
        alarm.cleared_at = max(timezone.now(), alarm.raised_at)
        alarm.save()
        announce(alarm, "cleared", is_news=False, actor=actor)
    Limit.objects.filter(pk=limit.pk).update(is_tripped=False, over_since_us=None)
