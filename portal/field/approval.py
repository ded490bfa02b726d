"""From a draft to one of the project's boreholes."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from geomodel.boreholes.records import Borehole as Record
from geomodel.boreholes.records import as_json
from geomodel.core.crs import metres_per_unit
from geomodel.core.report import Report, some_of
from portal.accounts.models import User
from portal.boreholes import storage
from portal.boreholes.models import Borehole
from portal.boreholes.services import write_hole
from portal.failures import Conflict
from portal.field.merging import Change, Merged, merge
from portal.field.models import FieldLog, LogState
from portal.field.records import record_of
from portal.projects import changes
from portal.projects.models import Project
from portal.projects.services import lock

_POSITION = ("crs", "x", "y")
_BLANK = storage.Stored(Record("")).as_json()


class WouldLose(Conflict):
    """It can be done all the same, by somebody who has read why."""

    code = "would_lose"


def merged(log: FieldLog) -> Merged:
    return merge(
        Change(str(c.key), c.at, c.values, c.replaces, c.author) for c in log.changes.all()
    )


@transaction.atomic
def approve(log: FieldLog, actor: User | None, *, force: bool = False) -> None:
    """Write what has changed on site since the last approval, and leave the rest as it is."""
    project, report = log.project, Report()
    lock(project)
    log.refresh_from_db()
    content = merged(log)
    if content.conflicts:
        raise Conflict(f"{log} has two values for one field. Choose which to keep first.")
    if not (content.header.get("name") or "").strip():
        raise Conflict("The hole has no name yet. Give it one first.")
    hole, crs = record_of(content, project.crs, report)
    losses = [each.message for each in report.problems if each.severity == "error"]
    row = _row_for(log, hole.id)
    before = log.approved if row and row == log.borehole else _BLANK
    now = {"crs": crs, **as_json(hole)}
    values = {name: value for name, value in now.items() if value != before[name]}
    if values.keys() & _POSITION:
        values |= {name: now[name] for name in _POSITION}
    if row and row.location and (content.header.get("position") or {}).get("source") == "plan":
        values = {name: value for name, value in values.items() if name not in _POSITION}
    if row and (edited := _edits_of_office(row, values, before)):
        losses.append(
            f"The office has changed {row} too, and this would replace its {some_of(edited)}."
        )
    if losses and not force:
        raise WouldLose(" ".join(losses))
    values |= {name: values[name] / metres_per_unit(crs) for name in "xy" if values.get(name)}
    log.borehole = write_hole(project, row, actor, values, "Approved from the field")
    log.approved, log.state, log.remark = now, LogState.APPROVED, ""
    log.save()
    changes.record(project, actor, "approved", log)


@transaction.atomic
def set_aside(log: FieldLog, actor: User) -> None:
    """Nothing is deleted, and it is a draft again with its next change."""
    changes.update(log, actor, {"state": LogState.ASIDE})


def _row_for(log: FieldLog, name: str) -> Borehole | None:
    """Return the hole that it went to before, or the planned one that it is."""
    if log.borehole and not log.borehole.deleted_at:
        return log.borehole
    planned = planned_holes(log.project)
    return planned.filter(pk=log.key).first() or planned.filter(name=name).first()


def planned_holes(project: Project) -> QuerySet[Borehole]:
    """Return those of which nothing has been recorded."""
    logged = project.field_logs.exclude(borehole=None).values("borehole")
    return project.boreholes.filter(intervals=None, water=[], samples=[], measurements=[]).exclude(
        pk__in=logged
    )


def _edits_of_office(row: Borehole, values: dict[str, Any], before: dict[str, Any]) -> list[str]:
    """Return what `values` would replace, after joining the office's extras to them.

    What was only planned is there to be replaced.
    """
    stored = storage.load_one(row).as_json()
    if "extras" in values:
        own = {key: text for key, text in stored["extras"].items() if key not in before["extras"]}
        values["extras"] = own | values["extras"]
    planned = (*_POSITION, "id", "ground_level", "depth", "method") if before is _BLANK else ()
    return [
        name.replace("_", " ")
        for name, value in values.items()
        if name not in ("extras", *planned) and stored[name] not in (before[name], value)
    ]
