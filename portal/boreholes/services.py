"""Changing single holes. Each change rebuilds the ground."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.dispatch import Signal

from geomodel.boreholes import records
from geomodel.boreholes.checks import rechecked
from geomodel.boreholes.collars import check_area
from geomodel.boreholes.records import Site, as_json, hole_from_json
from geomodel.core.errors import InvalidOption, MissingCrs
from geomodel.core.report import Report
from portal.accounts.models import User
from portal.boreholes import storage
from portal.boreholes.models import Borehole
from portal.boreholes.storage import Change, Stored
from portal.boreholes.units import list_units_in_use
from portal.failures import Conflict
from portal.jobs.models import Job
from portal.projects import changes
from portal.projects.models import Project
from portal.projects.services import lock

boreholes_changed = Signal()
"""Sent with `project` and `actor`, in the transaction, when what is drawn from them is stale.

Its receiver returns the job that will draw it again.
"""


def redraw(project: Project, actor: User | None) -> Job:
    ((_, job),) = boreholes_changed.send(Borehole, project=project, actor=actor)
    assert isinstance(job, Job)
    return job


@transaction.atomic
def write_hole(
    project: Project,
    row: Borehole | None,
    actor: User | None,
    values: Mapping[str, Any],
    cause: str = "",
) -> Borehole:
    """Add a hole, or change what `values` has of one. They are as in the API."""
    lock(project)
    old = storage.load_one(row) if row else None
    new = _edited(old, values, project)
    row = row or Borehole(project=project)
    if project.boreholes.filter(name=new.hole.id).exclude(pk=row.pk).exists():
        raise Conflict(f"The project already has a hole called {new.hole.id}. Choose another name.")
    if new != old:
        storage.save(
            project, [Change(row, old, new)], actor, cause or ("Edited" if old else "Added")
        )
        changes.record(project, actor, "updated" if old else "created", row)
        list_units_in_use(project)
        redraw(project, actor)
    return row


@transaction.atomic
def change(row: Borehole, actor: User, values: Mapping[str, Any]) -> None:
    changes.update(row, actor, values)
    redraw(row.project, actor)


@transaction.atomic
def remove(hole: Borehole, actor: User) -> None:
    stored = storage.load_one(hole)
    storage.revision(Change(hole, stored, stored), actor, "Deleted").save()
    changes.remove(hole, actor)
    redraw(hole.project, actor)


def _edited(old: Stored | None, values: Mapping[str, Any], project: Project) -> Stored:
    given = dict(values)
    crs = given.pop("crs", None) or (old and old.crs) or project.crs
    if old and old.hole.has_position and crs != old.crs and not {"x", "y"} <= given.keys():
        raise InvalidOption("Another coordinate system needs x and y in it too.")
    given |= {name: storage.in_metres(given[name], crs) for name in "xy" if name in given}
    if "name" in given:
        given["id"] = given.pop("name")
    report = Report()
    draft = hole_from_json((as_json(old.hole) if old else {}) | given)
    if (draft.x is None) != (draft.y is None):
        raise InvalidOption("A position needs both x and y.")
    hole = rechecked(draft, report)
    if old and draft.survey and _changes_angles(given, old, hole):
        raise InvalidOption("The hole's direction comes from its survey. Change that, or empty it.")
    if faults := [problem.message for problem in report.problems if problem.severity == "error"]:
        raise InvalidOption(f"Nothing was saved, as part of it would be lost. {faults[0]}")
    if hole.has_position and not crs:
        raise MissingCrs("The project has no coordinate system yet. Say which one x and y are in.")
    check_area(Site((hole,), crs or None))
    return Stored(hole, crs if hole.has_position else "")


def _changes_angles(given: Mapping[str, Any], old: Stored, hole: records.Borehole) -> bool:
    """Whether an angle was sent that is neither the hole's old one nor the one it now has."""
    return any(
        given[name] not in (getattr(old.hole, name), getattr(hole, name))
        for name in ("inclination_deg", "azimuth_deg")
        if name in given
    )
