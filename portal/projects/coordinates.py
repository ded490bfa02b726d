"""One point in degrees and on a map."""

from dataclasses import dataclass

import numpy as np

from geomodel.core.crs import WGS84, crs_label, metres_per_unit, reproject, true_turn, within_area
from geomodel.core.errors import OutsideCrs
from geomodel.core.geoid import geoid_height


@dataclass(frozen=True, slots=True)
class Located:
    longitude: float
    latitude: float
    geoid_m: float
    x: float | None = None
    y: float | None = None
    grid_turn: float | None = None


def locate(
    crs: str = "",
    longitude: float = 0,
    latitude: float = 0,
    x: float | None = None,
    y: float | None = None,
) -> Located:
    """`x` and `y` are in the unit of `crs`, and are left out where that system is not used."""
    unit = metres_per_unit(crs) if crs else 1
    position = np.array([[longitude, latitude]], dtype=np.float64)
    if x is not None:
        position = reproject(np.array([[x, y]]) * unit, crs, WGS84)
    is_on_map = bool(crs) and within_area(position, crs)[0]
    if x is not None and not is_on_map:
        raise OutsideCrs(f"{x:.0f}, {y:.0f} is outside the area of {crs_label(crs)}.")
    longitude, latitude = position[0].tolist()
    geoid = float(geoid_height(longitude, latitude))
    if not is_on_map:
        return Located(longitude, latitude, geoid)
    point = reproject(position, WGS84, crs)[0]
    if x is None:
        x, y = (point / unit).tolist()
    return Located(longitude, latitude, geoid, x, y, true_turn(crs, point))
