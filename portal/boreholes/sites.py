"""A project's boreholes as a site, for the library to model, draw or write."""

from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np
from django.db.models import QuerySet

from geomodel.boreholes.collars import reprojected
from geomodel.boreholes.records import Site, Unit
from geomodel.core.crs import crs_label, utm_zone, within_area
from geomodel.core.report import Report
from portal.boreholes import storage
from portal.boreholes.models import Borehole
from portal.projects.models import Project


def site_to_model(project: Project) -> Site:
    """Return the holes that have a position, coded, and in the project's CRS if that suits them."""
    loaded = storage.load(project.boreholes.exclude(location=None), coded=True)
    report = Report()
    crs = _common_crs(project, loaded, report)
    return Site(_in(crs, loaded), crs, tuple(report.problems), units_of(project))


def site_as_surveyed(project: Project, rows: QuerySet[Borehole], *, coded: bool) -> Site:
    """Return holes with any estimated levels, in their own CRS if they all have the same."""
    loaded = [
        (row, replace(stored, hole=storage.with_estimate(row, stored.hole)))
        for row, stored in storage.load(rows, coded=coded)
    ]
    systems = {stored.crs for _, stored in loaded if stored.hole.has_position}
    crs = systems.pop() if len(systems) == 1 else _common_crs(project, loaded, Report())
    return Site(_in(crs, loaded), crs or None, units=units_of(project))


def units_of(project: Project) -> tuple[Unit, ...]:
    rows: Any = project.units.values("code", "name", "colour", "kind", "parent")
    return tuple(Unit(**row) for row in rows)


def _common_crs(
    project: Project, loaded: list[tuple[Borehole, storage.Stored]], report: Report
) -> str | None:
    spots = [row.location.coords for row, _ in loaded if row.location]
    if not spots:
        return project.crs or None
    middle = np.median(spots, axis=0)
    if project.crs and within_area(middle[None], project.crs)[0]:
        return project.crs
    crs = utm_zone(*middle)
    report.warn(
        "boreholes",
        f"They are modelled in {crs_label(crs)}, as the project has no coordinate system for "
        "where they are.",
    )
    return crs


def _in(crs: str | None, loaded: list[tuple[Borehole, storage.Stored]]) -> tuple[Any, ...]:
    holes = [stored.hole for _, stored in loaded if not (stored.hole.has_position and crs)]
    placed = sorted((s for _, s in loaded if s.hole.has_position and crs), key=lambda s: s.crs)
    for source, group in groupby(placed, lambda stored: stored.crs):
        holes += reprojected([stored.hole for stored in group], source, crs or source)
    return tuple(sorted(holes, key=lambda hole: hole.id))
