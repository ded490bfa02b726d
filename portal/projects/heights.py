"""Between levels, which users give, and heights above the WGS 84 ellipsoid, which a globe needs."""

from django.contrib.gis.geos import Point

from geomodel.core.geoid import geoid_height


def height_of(location: Point | None, level: float | None) -> float | None:
    if location is None or level is None:
        return None
    return level + float(geoid_height(location.x, location.y))


def level_of(location: Point, height: float) -> float:
    return height - float(geoid_height(location.x, location.y))
