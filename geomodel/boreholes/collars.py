"""Makes a site ready for 3D: projected, with every collar at a believable place and level."""

from dataclasses import replace

import numpy as np

from geomodel.boreholes.records import Borehole, Site, plan_positions
from geomodel.core.arrays import Floats, Mask
from geomodel.core.crs import WGS84, crs_label, is_geographic, reproject, utm_zone, within_area
from geomodel.core.errors import OutsideCrs, UnusableData
from geomodel.core.report import Report

# A collar is astray when it is this many times farther out than nine in ten of the others.
_ASTRAY_FACTOR = 10
_ASTRAY_AT_LEAST = 2_000.0


def check_area(site: Site) -> None:
    """Refuse a site whose middle lies far from where its CRS is used, or is not in its unit."""
    positions = plan_positions([hole for hole in site.boreholes if hole.has_position])
    if site.crs and len(positions):
        is_tiny = np.abs(positions).max() <= 180 and 0 < np.ptp(positions, axis=0).max() < 1
        if is_tiny and not is_geographic(site.crs):
            raise OutsideCrs(
                f"The coordinates, such as {positions[0, 0]:.10g}, {positions[0, 1]:.10g}, look "
                "like degrees. If x is the longitude and y the latitude, the system is EPSG:4326."
            )
        middle = np.median(positions, axis=0, keepdims=True)
        if not within_area(reproject(middle, site.crs, WGS84), site.crs)[0]:
            raise OutsideCrs(
                f"The boreholes, around {middle[0, 0]:.10g}, {middle[0, 1]:.10g}, lie outside the "
                f"area of {crs_label(site.crs)}. Check the coordinate system, and that x is the "
                "easting and y the northing."
            )


def reprojected(holes: list[Borehole], source: str, target: str) -> list[Borehole]:
    """Return holes that all have a position, in another CRS."""
    positions = reproject(plan_positions(holes), source, target).tolist()
    return [replace(hole, x=x, y=y) for hole, (x, y) in zip(holes, positions, strict=True)]


def placed(site: Site) -> Site:
    """Return the holes that can be drawn, each with a position in metres and a ground level.

    Degrees are projected to their UTM zone. The result's problems say what was left out or
    estimated here, and do not repeat those of `site`.
    """
    holes = [hole for hole in site.boreholes if hole.has_position]
    if not holes:
        raise UnusableData("No borehole has a position. Add a table with the columns id, x and y.")
    check_area(site)
    crs = site.crs
    if crs and is_geographic(crs):
        zone = utm_zone(*np.median(plan_positions(holes), axis=0))
        holes, crs = reprojected(holes, crs, zone), zone

    report = Report()
    astray = _astray(plan_positions(holes))
    for hole in (hole for hole, is_astray in zip(holes, astray, strict=True) if is_astray):
        report.error(
            hole.id,
            f"The collar at {hole.x:.10g}, {hole.y:.10g} is far from all the others and was left "
            "out of the 3D view and the ground model. Check its coordinates.",
        )
    holes = [hole for hole, is_astray in zip(holes, astray, strict=True) if not is_astray]
    return Site(tuple(_with_levels(holes, report)), crs, tuple(report.problems))


def _astray(positions: Floats) -> Mask:
    finite = np.isfinite(positions).all(axis=1)
    distances = np.linalg.norm(positions - np.median(positions[finite], axis=0), axis=1)
    usual = np.quantile(distances[finite], 0.9, method="lower")
    is_far = distances > max(_ASTRAY_FACTOR * usual, _ASTRAY_AT_LEAST)
    return np.asarray(~finite | (is_far & (len(positions) > 3)))


def _with_levels(holes: list[Borehole], report: Report) -> list[Borehole]:
    known = [hole for hole in holes if hole.ground_level is not None]
    if not known:
        report.warn("boreholes", "No hole has a ground level, so all were put at level 0.")
        return [replace(hole, ground_level=0.0) for hole in holes]
    positions = plan_positions(known)
    completed = []
    for hole in holes:
        level = hole.ground_level
        if level is None:
            offsets = positions - plan_positions([hole])
            nearest = known[int(np.argmin(np.linalg.norm(offsets, axis=1)))]
            level = nearest.ground_level
            report.warn(
                hole.id, f"The ground level is estimated as {level:g} m, that of {nearest.id}."
            )
        completed.append(replace(hole, ground_level=level))
    return completed
