"""Takes changes from devices. Each gets an answer of its own, so one bad one holds up no other."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal
from uuid import UUID

import numpy as np
from django.contrib.gis.geos import Point
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from rest_framework.exceptions import ValidationError

from geomodel.core.crs import WGS84, reproject
from geomodel.core.errors import LithospanError
from geomodel.core.report import Report
from portal.accounts.models import User
from portal.api.errors import refusal_of
from portal.field.approval import approve, merged
from portal.field.changes import FieldChangeSerializer
from portal.field.models import FieldChange, FieldLog, FieldSettings, LogState
from portal.field.records import record_of
from portal.projects import changes
from portal.projects.models import Project
from portal.projects.services import lock

_CONTENT = ("log_key", "at", "values", "replaces")
_TAKEN = "The server has another change under this id. Send this one under a new id."


@dataclass(frozen=True, slots=True)
class Receipt:
    id: str
    outcome: Literal["stored", "duplicate", "conflict", "refused"]
    message: str = ""


def changes_of(project: Project) -> QuerySet[FieldChange]:
    return project.field_changes.annotate(log_key=F("log__key"))


@transaction.atomic
def take_changes(
    project: Project, actor: User | None, author: str, sent: Sequence[Any]
) -> list[Receipt]:
    lock(project)
    touched: dict[UUID, FieldLog] = {}
    receipts = [_take(project, author, each, touched) for each in sent]
    is_automatic = FieldSettings.of(project).approves_automatically
    levels = _levels(project) if touched else np.empty((0, 3))
    for log in touched.values():
        _sum_up(log, levels)
        changes.record(project, actor, "synced", log)
        if is_automatic and log.is_finished:
            try:
                approve(log, actor)
            except LithospanError as error:
                FieldLog.objects.filter(pk=log.pk).update(remark=str(error))
    return receipts


def _take(project: Project, author: str, sent: Any, touched: dict[UUID, FieldLog]) -> Receipt:
    label = str(sent.get("id")) if isinstance(sent, dict) else ""
    try:
        given = FieldChangeSerializer().run_validation(sent)
    except ValidationError as error:
        return Receipt(label, "refused", refusal_of(error)["message"])
    if known := changes_of(project).filter(key=given["key"]).first():
        is_same = all(getattr(known, name) == given[name] for name in _CONTENT)
        return Receipt(label, "duplicate") if is_same else Receipt(label, "conflict", _TAKEN)
    key = given.pop("log_key")
    if key not in touched:
        touched[key], _ = project.field_logs.get_or_create(key=key)
    FieldChange.objects.create(project=project, log=touched[key], author=author, **given)
    return Receipt(label, "stored")


def _levels(project: Project) -> Any:
    """Return the longitude, latitude and level of each hole that has them."""
    holes = project.boreholes.exclude(location=None).exclude(ground_level=None)
    rows: Any = holes.values_list("location", "ground_level")
    return np.array([(*spot.coords, level) for spot, level in rows]).reshape(-1, 3)


def _sum_up(log: FieldLog, levels: Any) -> None:
    content = merged(log)
    hole, crs = record_of(content, log.project.crs, Report())
    log.name, log.location, log.level = hole.id, None, hole.ground_level
    if crs:
        degrees = reproject(np.array([[hole.x, hole.y]]), crs, WGS84)[0]
        log.location = Point(degrees.tolist(), srid=4326)
        if log.level is None and len(levels):
            log.level = float(levels[np.hypot(*(levels[:, :2] - degrees).T).argmin(), 2])
    log.is_finished = bool(content.header.get("is_finished"))
    log.state, log.remark, log.changed_at = LogState.DRAFT, "", timezone.now()
    log.save()
