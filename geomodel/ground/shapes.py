"""A line or an outline that a user has typed, or saved as GeoJSON."""

import json
import re
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from geomodel.core.crs import (
    WGS84,
    crs_code,
    crs_label,
    is_geographic,
    metres_per_unit,
    reproject,
    within_area,
)
from geomodel.core.errors import InvalidOption, UnreadableFile
from geomodel.core.files import read_bytes
from geomodel.core.report import Report
from geomodel.tables.text import decode_text

_NUMBER = r"[-+]?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?"
_POINT = rf"({_NUMBER})\s*,\s*({_NUMBER})"


def read_line(given: str, crs: str) -> shapely.LineString:
    """Read "X,Y X,Y ..." in `crs` or in degrees, or the name of a GeoJSON file, as map metres."""
    shape = _shape(given, crs)
    if shape.geom_type != "LineString":
        raise InvalidOption(f"{given}: this is a {shape.geom_type}. Give one line.")
    return shape


def read_outline(given: str, crs: str) -> shapely.Polygon:
    """The same, for a polygon. A line is closed to make one."""
    shape = _shape(given, crs)
    if shape.geom_type == "LineString" and len(shape.coords) > 2:
        return shapely.Polygon(shape.coords)
    if shape.geom_type != "Polygon":
        raise InvalidOption(
            f"{given}: this is no outline. Give one polygon of three points or more."
        )
    return shape


def _shape(given: str, crs: str) -> shapely.Geometry:
    if re.fullmatch(rf"\s*{_POINT}(?:[\s;]+{_POINT})+[\s;]*", given):
        points = np.array(re.findall(_POINT, given), dtype=np.float64)
        is_degrees = np.abs(points).max() <= 180 and np.ptp(points, axis=0).max() < 1
        shape, source = shapely.LineString(points), WGS84 if is_degrees else crs
    elif not re.search(r"[^\d\s,;.+-]", given):
        raise InvalidOption(f"'{given}' is not two points or more. Write them as 'X,Y X,Y'.")
    else:
        shape, stated = _geojson(Path(given))
        source = stated or (WGS84 if np.abs(shape.bounds).max() <= 180 else crs)
    if not crs:
        return shape
    if is_geographic(source) and not within_area(shapely.get_coordinates(shape), crs).all():
        raise InvalidOption(
            f"{given}: as degrees, this lies outside the area of {crs_label(crs)}. Put each "
            "longitude before its latitude, or give eastings and northings."
        )
    return shapely.transform(shape, lambda xy: reproject(xy * metres_per_unit(source), source, crs))


def _geojson(file: Path) -> tuple[shapely.Geometry, str | None]:
    text = decode_text(read_bytes(file), file.name, Report())
    try:
        found: Any = json.loads(text)
        stated = (found.get("crs") or {}).get("properties", {}).get("name")
        parts = shapely.get_parts(shapely.get_parts(shapely.from_geojson(json.dumps(found))))
    except (ValueError, AttributeError, shapely.errors.GEOSException) as error:
        raise UnreadableFile(
            f"{file.name}: this is not GeoJSON ({error}). Save it as that."
        ) from None
    if len(parts) > 1 and all(part.geom_type == "LineString" for part in parts):
        parts = shapely.get_parts(
            shapely.line_merge(shapely.multilinestrings(parts), directed=True)
        )
    if len(parts) != 1:
        raise InvalidOption(f"{file.name}: it has {len(parts)} shapes. Save the one that is meant.")
    return shapely.force_2d(parts[0]), crs_code(stated) if stated else None
