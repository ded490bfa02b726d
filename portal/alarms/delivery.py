"""Tells recipients what is waiting for them: all of it at once, and at most once a minute."""

import json
from datetime import timedelta
from http.client import HTTPException

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Q
from django.utils import timezone

from geomodel.core.errors import LithospanError
from geomodel.core.report import counted
from monitoring.zones import parse_zone
from portal.alarms import webhooks
from portal.alarms.models import Alarm, Recipient, RecipientKind, Severity
from portal.alarms.serializers import AlarmSerializer
from portal.mail import send_mail

_PAUSE, _LONGEST_PAUSE = timedelta(minutes=1), timedelta(hours=1)
_MOST_AT_ONCE = 200


def deliver_notices() -> None:
    is_due = Q(quiet_until=None) | Q(quiet_until__lte=timezone.now())
    due = Recipient.objects.filter(is_due, notices__isnull=False, project__deleted_at=None)
    for recipient in due.select_related("project").distinct():
        # Claimed first, so that of two processes only one sends.
        own = Recipient.objects.filter(pk=recipient.pk)
        pause = min(_PAUSE * 2 ** min(recipient.failures, 10), _LONGEST_PAUSE)
        if not own.filter(is_due).update(quiet_until=timezone.now() + pause):
            continue
        notices = [*recipient.notices.select_related("alarm__sensor")[:_MOST_AT_ONCE]]
        if fault := send(recipient, [*dict.fromkeys(each.alarm for each in notices)]):
            own.update(failures=recipient.failures + 1, fault=fault)
        else:
            now = timezone.now()
            own.update(failures=0, fault="", delivered_at=now, quiet_until=now + _PAUSE)
            recipient.notices.filter(pk__in=[each.pk for each in notices]).delete()


def send(recipient: Recipient, alarms: list[Alarm]) -> str:
    """Return why it failed, if it did. With no alarms, it is a trial."""
    try:
        (_mail if recipient.kind == RecipientKind.EMAIL else _call)(recipient, alarms)
    except LithospanError as error:
        return str(error)
    except (OSError, HTTPException, ValueError) as error:
        return f"It could not be delivered ({error})."
    return ""


def _call(recipient: Recipient, alarms: list[Alarm]) -> None:
    project = {"id": recipient.project_id, "name": recipient.project.name}
    message = {"project": project, "alarms": AlarmSerializer(alarms, many=True).data}
    body = json.dumps(message, cls=DjangoJSONEncoder).encode()
    webhooks.call(recipient.address, recipient.secret, body)


def _mail(recipient: Recipient, alarms: list[Alarm]) -> None:
    project = recipient.project
    zone, lines = parse_zone(project.time_zone), []
    alarms = sorted(alarms, key=lambda a: (bool(a.cleared_at), a.severity != Severity.CRITICAL))
    for alarm in alarms:
        times = {"raised": alarm.raised_at, "cleared": alarm.cleared_at}
        when = (f"{n} {t.astimezone(zone):%d %b %Y %H:%M:%S %Z}" for n, t in times.items() if t)
        lines.append(f"{alarm.severity.title()}: {alarm}\n  {', '.join(when)}\n")
    title = "a trial of its alarms"
    if alarms:
        title = f"{alarms[0]} ({'cleared' if alarms[0].cleared_at else alarms[0].severity})"
        title += f", and {counted(len(alarms) - 1, 'more', 'more')}" if alarms[1:] else ""
    link = [f"{settings.SITE_URL}/projects/{project.id}"] if settings.SITE_URL else []
    send_mail(recipient.address, f"{project.name}: {title}", "\n".join([*lines, *link]))
