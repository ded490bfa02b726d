"""Makes a site ready for 3D: projected, with every collar at a believable place and level."""

import math
from dataclasses import replace

import numpy as np

from geomodel.boreholes.positions import astray
from geomodel.boreholes.records import Borehole, Site, plan_positions
from geomodel.core.arrays import Floats
from geomodel.core.crs import WGS84, crs_label, is_geographic, reproject, utm_zone, within_area
from geomodel.core.errors import OutsideCrs, UnusableData
from geomodel.core.report import Report, some_of
from geomodel.core.terrain import Terrain

_NEIGHBOURS = 3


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
                "easting and y the northing (--swap-axes)."
            )


def reprojected(holes: list[Borehole], source: str, target: str) -> list[Borehole]:
    """Return holes that all have a position, in another CRS."""
    positions = reproject(plan_positions(holes), source, target).tolist()
    return [replace(hole, x=x, y=y) for hole, (x, y) in zip(holes, positions, strict=True)]


def placed(site: Site, terrain: Terrain | None = None) -> Site:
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
    strays = astray(plan_positions(holes))
    for hole in (hole for hole, is_astray in zip(holes, strays, strict=True) if is_astray):
        report.error(
            hole.id,
            f"The collar at {hole.x:.10g}, {hole.y:.10g} is far from all the others and was left "
            "out of the 3D view and the ground model. Check its coordinates.",
        )
    holes = [hole for hole, is_astray in zip(holes, strays, strict=True) if not is_astray]
    ground = (
        terrain.levels(plan_positions(holes), crs)
        if terrain and crs
        else np.full(len(holes), np.nan)
    )
    return Site(tuple(_with_levels(holes, ground, report)), crs, tuple(report.problems), site.units)


def _with_levels(holes: list[Borehole], ground: Floats, report: Report) -> list[Borehole]:
    """`ground` is the terrain's level at each hole, or NaN."""
    known = [hole for hole in holes if hole.ground_level is not None]
    positions, levels = plan_positions(known), np.array([hole.ground_level for hole in known])
    completed = []
    for hole, of_terrain in zip(holes, ground.tolist(), strict=True):
        if hole.ground_level is None and not math.isnan(of_terrain):
            hole = replace(hole, ground_level=round(of_terrain, 2), level_source="terrain")
            report.warn(
                hole.id, f"The ground level is estimated as {of_terrain:.2f} m, from the terrain."
            )
        elif hole.ground_level is None and known:
            distances = np.linalg.norm(positions - plan_positions([hole]), axis=1)
            nearest = np.argsort(distances, kind="stable")[:_NEIGHBOURS]
            level = round(
                float(np.average(levels[nearest], weights=(distances[nearest] + 0.01) ** -2)), 2
            )
            hole = replace(hole, ground_level=level, level_source="neighbours")
            names = some_of([known[index].id for index in nearest])
            report.warn(hole.id, f"The ground level is estimated as {level:g} m, from {names}.")
        elif hole.ground_level is None:
            hole = replace(hole, ground_level=0.0, level_source="assumed")
        completed.append(hole)
    if assumed := [hole.id for hole in completed if hole.level_source == "assumed"]:
        report.warn(
            "boreholes", f"No hole has a ground level, so {some_of(assumed, 4)} stand at 0."
        )
    return completed


def with_estimated_levels(site: Site, terrain: Terrain | None = None) -> Site:
    """Return every hole as it is, but for a marked estimate where a ground level is missing."""
    if all(hole.ground_level is not None or not hole.has_position for hole in site.boreholes):
        return site
    try:
        found = {
            h.id: h
            for h in placed(site, terrain).boreholes
            if h.level_source not in ("", "assumed")
        }
    except OutsideCrs:
        return site
    holes = (
        replace(
            hole, ground_level=found[hole.id].ground_level, level_source=found[hole.id].level_source
        )
        if hole.id in found
        else hole
        for hole in site.boreholes
    )
    return replace(site, boreholes=tuple(holes))
