"""Coordinate reference systems. Projected coordinates are in metres here, whatever the CRS uses."""

import math
from contextlib import suppress
from functools import lru_cache

import numpy as np
import pyproj
from pyproj.exceptions import CRSError, ProjError

from geomodel.core.arrays import Floats, Mask
from geomodel.core.errors import InvalidOption
from geomodel.core.globe import wrapped
from geomodel.core.grids import grid_folder

WGS84 = "EPSG:4326"

# Grids are often used somewhat beyond their official area.
_AREA_MARGIN_DEG = 3.0


@lru_cache(maxsize=64)
def horizontal_crs(crs: str) -> pyproj.CRS:
    """Return the horizontal part of a CRS given as a code, a name, WKT or a PROJ string."""
    try:
        found = pyproj.CRS.from_user_input(int(crs) if crs.strip().isdecimal() else crs)
    except CRSError:
        raise InvalidOption(
            f"'{crs}' is not a coordinate system that is known here. "
            "Give its EPSG code, such as EPSG:27700."
        ) from None
    found = found.sub_crs_list[0] if found.is_compound else found
    if not (found.is_projected or found.is_geographic):
        raise InvalidOption(
            f"'{crs}' ({found.name}) has no eastings and northings. Give a projected system."
        )
    return found


def crs_code(crs: str) -> str:
    """Return the one spelling of a CRS that is stored: "EPSG:27700", else its WKT."""
    found = horizontal_crs(crs)
    authority = found.to_authority(min_confidence=100)
    return ":".join(authority) if authority else found.to_wkt()


def crs_named(name: str) -> str | None:
    """Return the code of the system with this name. PROJ alone would take any that is similar."""
    letters = _letters(name)
    with suppress(CRSError):
        if len(letters) > 5 and letters in _names_of(found := pyproj.CRS.from_user_input(name)):
            return crs_code(found.to_wkt())
    return None


def _names_of(crs: pyproj.CRS) -> list[str]:
    by_esri = (crs.to_wkt("WKT1_ESRI") or "").partition('"')[2].partition('"')[0]
    return [_letters(crs.name), _letters(by_esri)]


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))


def projected_crs_code(crs: str) -> str:
    """Return `crs_code`, refusing a system of latitudes and longitudes."""
    if is_geographic(crs):
        raise InvalidOption(
            f"{crs} is in degrees. Give a projected system, such as the site's UTM zone."
        )
    return crs_code(crs)


def crs_label(crs: str) -> str:
    """Return a CRS's code and name, for messages."""
    code, name = crs_code(crs), horizontal_crs(crs).name
    return name if "[" in code else f"{code} ({name})"


def is_geographic(crs: str) -> bool:
    return bool(horizontal_crs(crs).is_geographic)


def metres_per_unit(crs: str) -> float:
    """Return the length of a projected CRS's unit; 1 for degrees, and for no CRS."""
    if not crs or is_geographic(crs):
        return 1.0
    return horizontal_crs(crs).axis_info[0].unit_conversion_factor


def utm_zone(longitude: float, latitude: float) -> str:
    zone = int((longitude + 180) % 360 // 6) + 1
    return f"EPSG:{(32600 if latitude >= 0 else 32700) + zone}"


@lru_cache(maxsize=64)
def _transformer(source: str, target: str) -> pyproj.Transformer:
    grid_folder()
    return pyproj.Transformer.from_crs(
        horizontal_crs(source), horizontal_crs(target), always_xy=True
    )


def reproject(points: Floats, source: str, target: str) -> Floats:
    """Return the points in another CRS, easting or longitude first. Levels are left as they are."""
    moved = np.array(points, dtype=np.float64)
    if source != target and len(moved):
        # Lists, since pyproj takes a one-element array for a scalar and warns.
        x, y = (moved[:, :2] / metres_per_unit(source)).T
        columns = (x.tolist(), y.tolist()) if len(x) == 1 else (x, y)
        moved[:, :2] = np.column_stack(_transformer(source, target).transform(*columns))
        moved[:, :2] *= metres_per_unit(target)
    return moved


def shift_accuracy(crs: str, point: Floats) -> float | None:
    """Return how good the way to WGS 84 is at a point, in metres, or None if it is a guess."""
    reproject(point[None], crs, WGS84)
    transformer = _transformer(crs, WGS84)
    if transformer.accuracy < 0:
        # There are several ways, and PROJ has just chosen the best for this point.
        with suppress(ProjError):
            transformer = transformer.get_last_used_operation()
    return transformer.accuracy if transformer.accuracy >= 0 else None


def point_scale(crs: str, geodetic: Floats) -> float:
    """Return how long a true metre is on the map, at a longitude and latitude."""
    longitude, latitude = geodetic[:2]
    east = pyproj.Geod(ellps="WGS84").fwd(longitude, latitude, 90, 10)[:2]
    here, there = reproject(np.array([(longitude, latitude), east]), WGS84, crs)
    return math.dist(here, there) / 10


def true_turn(crs: str, point: Floats, turn_deg: float = 0) -> float:
    """Return the angle from true east of what is turned so from grid east, at a point on a map."""
    angle = math.radians(turn_deg)
    ends = point[:2] + np.array([(0, 0), (math.cos(angle), math.sin(angle))])
    here, there = reproject(ends, crs, WGS84).tolist()
    azimuth = pyproj.Geod(ellps="WGS84").inv(here[0], here[1], there[0], there[1])[0]
    return wrapped(90 - float(azimuth))


def within_area(geodetic: Floats, crs: str, margin_deg: float = _AREA_MARGIN_DEG) -> Mask:
    """Return which longitudes and latitudes lie in or near the area where a CRS is used."""
    area = horizontal_crs(crs).area_of_use
    west, south, east, north = area.bounds if area else (-180, -90, 180, 90)
    finite = np.isfinite(geodetic[:, :2]).all(axis=1)
    longitude, latitude = np.where(finite, geodetic[:, :2].T, 0)
    width = east - west if east > west else east - west + 360
    along = (longitude - west + margin_deg) % 360 <= width + 2 * margin_deg
    between = (latitude >= south - margin_deg) & (latitude <= north + margin_deg)
    return np.asarray(finite & along & between & (np.abs(latitude) <= 90) & (abs(longitude) <= 360))


def area_centre(crs: str) -> tuple[float, float]:
    """Return the longitude and latitude in the middle of the area where a CRS is used."""
    area = horizontal_crs(crs).area_of_use
    west, south, east, north = area.bounds if area else (0, 0, 0, 0)
    return wrapped(west + (east - west) % 360 / 2), (south + north) / 2
