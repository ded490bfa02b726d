"""Changes to a project, each written together with the record of who made it."""

import json
from collections.abc import Mapping
from typing import Any

from django.contrib.gis.geos import GEOSGeometry
from django.db import transaction
from django.db.models import F, Model
from django.utils import timezone

from portal.accounts.models import User
from portal.projects.models import Event, Project, Removable


def record(
    project: Project,
    actor: User | None,
    verb: str,
    subject: Model | type[Model],
    title: str = "",
    detail: Mapping[str, Any] | None = None,
) -> Event:
    """Write the event of a change to one row, or to many of one model, in its transaction."""
    if not transaction.get_connection().in_atomic_block:
        raise transaction.TransactionManagementError("Record a change in its own transaction.")
    # The row stays locked until the commit, so a follower never sees 8 before 7.
    counter = Project.with_deleted.filter(pk=project.pk)
    counter.update(last_event=F("last_event") + 1)
    project.last_event = counter.values_list("last_event", flat=True).get()
    return Event.objects.create(
        project=project,
        number=project.last_event,
        actor=actor,
        actor_name=actor.username if actor else "",
        subject=getattr(subject, "event_subject", str(subject._meta.model_name)),
        subject_id=str(subject.pk) if isinstance(subject, Model) else "",
        verb=verb,
        title=title or str(subject),
        detail=detail or {},
    )


@transaction.atomic
def create(row: Any, actor: User | None) -> None:
    row.save(force_insert=True)
    record(row.project, actor, "created", row)


@transaction.atomic
def update(row: Any, actor: User | None, values: Mapping[str, Any]) -> None:
    """Save the values that differ, and no other column, and record what they were."""
    changed = {name: value for name, value in values.items() if getattr(row, name) != value}
    detail = {
        name: {"from": _plain(getattr(row, name)), "to": _plain(value)}
        for name, value in changed.items()
    }
    for name, value in changed.items():
        setattr(row, name, value)
    if changed:
        row.save(update_fields=list(changed))
        record(row.project, actor, "updated", row, detail=detail)


@transaction.atomic
def derive(row: Any, actor: User | None, values: Mapping[str, Any]) -> None:
    """Save what a job has worked out for a row. The values are no part of its record."""
    for name, value in values.items():
        setattr(row, name, value)
    row.save(update_fields=list(values))
    record(row.project, actor, "rebuilt", row)


@transaction.atomic
def remove(row: Any, actor: User | None) -> None:
    record(row.project, actor, "deleted", row)
    if isinstance(row, Removable):
        row.deleted_at = timezone.now()
        row.save(update_fields=["deleted_at"])
    else:
        row.delete()


@transaction.atomic
def restore(row: Any, actor: User | None) -> None:
    row.deleted_at = None
    row.save(update_fields=["deleted_at"])
    record(row.project, actor, "restored", row)


def _plain(value: object) -> object:
    """Return a value as the API would show it."""
    if isinstance(value, GEOSGeometry):
        return json.loads(value.geojson)
    return value.pk if isinstance(value, Model) else value
