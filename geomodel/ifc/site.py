"""Placing a model by its site's latitude and longitude."""

import math
from dataclasses import replace

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.placement import Placement, Trust
from geomodel.core.report import Report
from geomodel.ifc.meshing.axes import frame_of
from geomodel.ifc.opening import Source
from geomodel.ifc.schema import Entity

# Where authoring tools put a site that nobody has placed, as longitude and latitude.
_DEFAULT_SITES = (
    ("Boston", -71.0568, 42.3587),
    ("Boston", -71.0330, 42.2130),
    ("Wellesley, near Boston", -71.2581, 42.4149),
    ("Chicago", -87.6394, 41.8744),
    ("London", -0.1272, 51.5064),
    ("Munich", 11.5799, 48.1376),
    ("Munich", 11.5802, 48.1391),
)
_SAME_SPOT_DEG, _SAME_CITY_DEG = 0.0005, 0.015
_FARTHEST_SITE_M = 20_000
_LEVELS_M = (-500, 9000)


def place_by_site(source: Source, centre: Floats, report: Report) -> Placement | None:
    """`centre` is the middle of the model's shapes. Returns None if no site is to be believed."""
    for site in source.model.by_type("IfcSite"):
        if site.RefLatitude and site.RefLongitude:
            position = _degrees(site.RefLongitude), _degrees(site.RefLatitude)
            if trust := _trust(*position, source.name, report):
                placement = _placement(site, position, source, centre, report)
                return placement and replace(placement, trust=trust)
    return None


def turn_to_true_north(source: Source) -> float:
    for context in source.model.by_type("IfcGeometricRepresentationContext", False):
        if context.TrueNorth:
            east, north = context.TrueNorth.DirectionRatios[:2]
            return math.degrees(math.atan2(east, north))
    return 0.0


def _trust(longitude: float, latitude: float, where: str, report: Report) -> Trust | None:
    stated = f"latitude {latitude:g}, longitude {longitude:g}"
    if abs(longitude) > 180 or abs(latitude) >= 90 or math.hypot(longitude, latitude) < 0.01:
        report.warn(where, f"The site's {stated} cannot be right, and was not used.")
        return None
    away, city = min(
        (math.dist(spot, (longitude, latitude)), name) for name, *spot in _DEFAULT_SITES
    )
    default = f"{city}, where authoring tools put models that nobody has placed"
    if away < _SAME_SPOT_DEG:
        report.warn(where, f"The site's position was not used: it is the spot in {default}.")
        return None
    if away < _SAME_CITY_DEG:
        report.warn(where, f"The site is in {default}. If it is elsewhere, give its position.")
        return "doubtful"
    if all(abs(each * 60 - round(each * 60)) < 1e-6 for each in (longitude, latitude)):
        report.warn(
            where,
            f"The site's {stated} is in whole minutes, so it is a default or may be a kilometre "
            "out. Check it, or give the position.",
        )
        return "doubtful"
    return "approximate"


def _placement(
    site: Entity, position: tuple[float, float], source: Source, centre: Floats, report: Report
) -> Placement | None:
    """The latitude, longitude and elevation are those of the site's own origin."""
    metres = source.units.scale.metres
    matrix, placement = np.eye(4), site.ObjectPlacement
    for _ in range(20):
        if placement is not None and placement.is_a("IfcLocalPlacement"):
            matrix, placement = frame_of(placement.RelativePlacement) @ matrix, placement[0]
    x, y, z = (matrix[:3, 3] * metres).tolist()
    if math.dist((x, y), centre[:2]) > _FARTHEST_SITE_M:
        if math.hypot(*centre[:2]) > _FARTHEST_SITE_M:
            return None
        x, y = 0.0, 0.0
    level = (site.RefElevation or 0.0) * metres
    if not _LEVELS_M[0] < level < _LEVELS_M[1]:
        report.warn(source.name, f"The site's elevation of {level:g} m was not used.")
        level = 0.0
    anchor = x, y, z if level else 0.0
    return Placement.at((*position, level), turn_to_true_north(source), "site", anchor)


def _degrees(compound: tuple[int, ...]) -> float:
    """Return degrees for degrees, minutes, seconds and millionths, where any part may be signed."""
    size = sum(abs(part) / per for part, per in zip(compound, (1, 60, 3600, 3.6e9), strict=False))
    if any(abs(part) > 60 for part in compound[1:3]):
        return math.inf
    return -size if min(compound) < 0 else size
