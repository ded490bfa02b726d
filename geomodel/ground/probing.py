"""Predicted logs at the points of a table."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from geomodel.boreholes.reading import read_boreholes
from geomodel.boreholes.records import Borehole, Interval, Site, plan_positions
from geomodel.core.arrays import Floats
from geomodel.core.crs import WGS84, metres_per_unit, reproject
from geomodel.core.errors import UnusableData
from geomodel.core.report import Report
from geomodel.ground.base import Ground


def probe_file(model: Ground, path: Path) -> Site:
    """Return a borehole for each point of a collar table, with the log that the model predicts."""
    site = read_boreholes(path, crs=model.crs or None)
    # A point needs no ground level, as a borehole does.
    faults = (p for p in site.problems if not p.message.endswith("has no ground level."))
    report = Report([problem for problem in faults if problem.severity != "info"])
    for point in site.boreholes:
        if not point.has_position:
            report.error(point.id, "The point has no position and was left out.")
    points = [point for point in site.boreholes if point.has_position]
    if not points:
        raise UnusableData(f"{path.name}: no point has a position. Give each an x and a y.")
    positions = reproject(plan_positions(points), site.crs or model.crs, model.crs)
    if (of_degrees := _from_degrees(positions, model)) is not None:
        report.info(path.name, "Its x and y were read as longitude and latitude (WGS 84).")
        positions = of_degrees
    for index in np.flatnonzero(~model.covers(positions)):
        report.warn(points[index].id, "The point is outside the model, so its log is extrapolated.")
    holes = map(
        _with_log, points, model.probe(positions, np.array([p.ground_level for p in points], float))
    )
    return Site(tuple(holes), site.crs, tuple(report.problems))


def _from_degrees(positions: Floats, model: Ground) -> Floats | None:
    """Return where the points are if they are in degrees, which brings them nearer the model."""
    given = positions / metres_per_unit(model.crs)
    if not model.crs or (np.abs(given) > [180, 90]).any():
        return None
    moved, middle = reproject(given, WGS84, model.crs), model.outline().centroid.coords[0]
    away = np.linalg.norm(np.array([moved, positions]) - middle, axis=2).max(axis=1)
    return moved if away[0] < away[1] else None


def _with_log(point: Borehole, log: list[Interval]) -> Borehole:
    if log and (depth := round(point.depth or 0, 3)) > 0:
        *upper, last = [interval for interval in log if interval.top < depth]
        log = [*upper, replace(last, base=depth)]
    return replace(point, intervals=tuple(log))
