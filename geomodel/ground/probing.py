"""Predicted logs at the points of a table."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from geomodel.boreholes.reading import read_boreholes
from geomodel.boreholes.records import Borehole, Interval, Site, plan_positions
from geomodel.core.crs import reproject
from geomodel.core.report import Report
from geomodel.ground.base import Ground


def probe_file(model: Ground, path: Path) -> Site:
    """Return a borehole for each point of a collar table, with the log that the model predicts."""
    site = read_boreholes(path, crs=model.crs or None)
    report = Report([p for p in site.problems if p.severity == "error"])
    for point in site.boreholes:
        if not point.has_position:
            report.error(point.id, "The point has no position and was left out.")
    points = [point for point in site.boreholes if point.has_position]
    positions = reproject(plan_positions(points), site.crs or model.crs, model.crs)
    for index in np.flatnonzero(~model.covers(positions)):
        report.warn(points[index].id, "The point is outside the model, so its log is extrapolated.")
    holes = map(
        _with_log, points, model.probe(positions, np.array([p.ground_level for p in points], float))
    )
    return Site(tuple(holes), site.crs, tuple(report.problems))


def _with_log(point: Borehole, log: list[Interval]) -> Borehole:
    if log and point.depth is not None and point.depth > 0:
        *upper, last = [interval for interval in log if interval.top < point.depth]
        log = [*upper, replace(last, base=point.depth)]
    return replace(point, intervals=tuple(log))
