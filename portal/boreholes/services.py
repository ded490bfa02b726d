"""Boreholes into the database and out of it."""

import math
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from django.contrib.gis.geos import Point
from django.db import transaction
from django.dispatch import Signal

from geomodel.boreholes import records
from geomodel.boreholes.checks import no_position
from geomodel.boreholes.collars import reprojected
from geomodel.boreholes.order import infer_order
from geomodel.boreholes.palette import unit_colours
from geomodel.core.crs import (
    WGS84,
    crs_label,
    is_geographic,
    metres_per_unit,
    reproject,
    utm_zone,
    within_area,
)
from geomodel.core.report import Report, counted, some_of
from portal.accounts.models import User
from portal.boreholes.models import Borehole, Interval, Unit
from portal.jobs.models import Job
from portal.projects import changes
from portal.projects.models import Project

boreholes_changed = Signal()
"""Sent with `project` and `actor`, in the transaction, when what is drawn from them is stale.

Its receiver returns the job that will draw it again.
"""

_MEASURES = ("ground_level", "depth", "inclination_deg", "azimuth_deg")
_SAME_SPOT_DEG = 1e-5


@transaction.atomic
def store_site(project: Project, actor: User | None, site: records.Site, report: Report) -> Job:
    """Add a site's holes, and return the job that will draw them.

    Of a hole that is known by name, only what the site gives is replaced.
    """
    known = {hole.name: hole for hole in project.boreholes.prefetch_related("intervals")}
    locations = _locations(site)
    rows = []
    for hole in site.boreholes:
        row = known.get(hole.id) or Borehole(project=project, name=hole.id)
        _fill(row, hole, site.crs or "", locations.get(hole.id), report)
        rows.append(row)
        if hole.id in known:
            _report_shortened_log(row, hole, report)
    settled = {no_position(row.name) for row in rows if row.location}
    report.problems[:] = [problem for problem in report.problems if problem.message not in settled]
    columns = ["crs", "x", "y", "location", *_MEASURES]
    Borehole.objects.bulk_create(
        rows, update_conflicts=True, unique_fields=["id"], update_fields=columns
    )
    _replace_logs(list(zip(rows, site.boreholes, strict=True)))
    _add_units(project, site.boreholes)
    if not project.crs and site.crs and locations:
        middle = np.median([point.coords for point in locations.values()], axis=0)
        crs = utm_zone(*middle) if is_geographic(site.crs) else site.crs
        changes.update(project, actor, {"crs": crs})

    names = [hole.id for hole in site.boreholes]
    if updated := [name for name in names if name in known]:
        report.info("boreholes", f"These were in the project and were updated: {some_of(updated)}.")
    detail = {"created": [name for name in names if name not in known], "updated": updated}
    changes.record(project, actor, "imported", Borehole, counted(len(names), "borehole"), detail)
    ((_, redrawing),) = boreholes_changed.send(Borehole, project=project, actor=actor)
    assert isinstance(redrawing, Job)
    return redrawing


def load_site(project: Project) -> records.Site:
    """Return the holes that have a position, in the project's CRS if that suits them."""
    rows = project.boreholes.exclude(location=None).prefetch_related("intervals")
    spots = [row.location.coords for row in rows if row.location]
    if not spots:
        return records.Site(())
    middle, crs, report = np.median(spots, axis=0), project.crs, Report()
    if not crs or not within_area(middle[None], crs)[0]:
        crs = utm_zone(*middle)
        report.warn(
            "boreholes",
            f"They are modelled in {crs_label(crs)}, as the project has no coordinate system for "
            "where they are.",
        )
    holes: list[records.Borehole] = []
    for source, group in groupby(sorted(rows, key=lambda row: row.crs), lambda row: row.crs):
        holes += reprojected([_record(row) for row in group], source, crs)
    holes.sort(key=lambda hole: hole.id)
    return records.Site(tuple(holes), crs, tuple(report.problems))


def colours_of(project: Project) -> dict[str, str]:
    return dict(project.units.values_list("code", "colour"))


@transaction.atomic
def change(row: Borehole | Unit, actor: User, values: Mapping[str, Any]) -> None:
    changes.update(row, actor, values)
    boreholes_changed.send(Borehole, project=row.project, actor=actor)


@transaction.atomic
def remove(hole: Borehole, actor: User) -> None:
    changes.remove(hole, actor)
    boreholes_changed.send(Borehole, project=hole.project, actor=actor)


def _locations(site: records.Site) -> dict[str, Point]:
    holes = [hole for hole in site.boreholes if hole.has_position]
    if not holes or site.crs is None:
        return {}
    positions = reproject(records.plan_positions(holes), site.crs, WGS84)
    on_earth = within_area(positions, WGS84)
    return {
        hole.id: Point(position, srid=4326)
        for hole, position, fits in zip(holes, positions.tolist(), on_earth, strict=True)
        if fits
    }


def _fill(
    row: Borehole, hole: records.Borehole, crs: str, location: Point | None, report: Report
) -> None:
    if hole.has_position:
        if location is None:
            report.warn(hole.id, "The coordinates are not on the Earth, so the hole is not drawn.")
        elif row.location and math.dist(row.location.coords, location.coords) > _SAME_SPOT_DEG:
            report.warn(
                hole.id,
                f"The hole was at {row.x:.10g}, {row.y:.10g} and has moved. "
                "If this is another hole, give it another id and import both files again.",
            )
        row.crs, row.location = crs, location
        row.x, row.y = _scaled(hole.x, hole.y, 1 / metres_per_unit(crs) if crs else 1)
        # A collar without angles is a vertical one.
        row.inclination_deg = row.azimuth_deg = None
    for name in _MEASURES:
        if getattr(hole, name) is not None:
            setattr(row, name, getattr(hole, name))


def _report_shortened_log(row: Borehole, hole: records.Borehole, report: Report) -> None:
    old, new = (
        [depth for i in log for depth in (i.top, i.base)]
        for log in (row.intervals.all(), hole.intervals)
    )
    if old and new and (min(new) > min(old) or max(new) < max(old)):
        report.warn(
            hole.id,
            f"Its log from {min(old):g} to {max(old):g} m was replaced by one from {min(new):g} to "
            f"{max(new):g} m. To have both, import their files together.",
        )


def _replace_logs(pairs: Sequence[tuple[Borehole, records.Borehole]]) -> None:
    logged = [row.pk for row, hole in pairs if hole.intervals]
    for start in range(0, len(logged), 10_000):
        Interval.objects.filter(borehole__in=logged[start : start + 10_000]).delete()
    Interval.objects.bulk_create(
        Interval(borehole=row, top=i.top, base=i.base, unit=i.unit or "", description=i.description)
        for row, hole in pairs
        for i in hole.intervals
    )


def _add_units(project: Project, holes: Sequence[records.Borehole]) -> None:
    known = colours_of(project)
    Unit.objects.bulk_create(
        Unit(project=project, code=code, colour=colour)
        for code, colour in unit_colours(infer_order(holes), known).items()
        if code not in known
    )


def _record(row: Borehole) -> records.Borehole:
    log = tuple(
        records.Interval(i.top, i.base, i.unit or None, i.description) for i in row.intervals.all()
    )
    measures = {name: getattr(row, name) for name in _MEASURES}
    x, y = _scaled(row.x, row.y, metres_per_unit(row.crs))
    return records.Borehole(row.name, x, y, intervals=log, **measures)


def _scaled(x: float | None, y: float | None, factor: float) -> tuple[float | None, float | None]:
    """Between metres and a CRS's feet, rounded so that a surveyed value comes back as it was."""
    if x is None or y is None or factor == 1:
        return x, y
    return round(x * factor, 7), round(y * factor, 7)
