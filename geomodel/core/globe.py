"""Earth-centred coordinates on the WGS 84 ellipsoid."""

import numpy as np

from geomodel.core.arrays import Floats

_RADIUS = 6378137.0
_FLATTENING = 1 / 298.257223563
_ECCENTRICITY_SQUARED = _FLATTENING * (2 - _FLATTENING)


def earth_centred(geodetic: Floats) -> Floats:
    """Return EPSG:4978 coordinates for rows of longitude, latitude and ellipsoidal height."""
    longitude, latitude = np.radians(geodetic[:, :2]).T
    height = geodetic[:, 2]
    normal = _RADIUS / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2)
    from_axis = (normal + height) * np.cos(latitude)
    along_axis = (normal * (1 - _ECCENTRICITY_SQUARED) + height) * np.sin(latitude)
    return np.column_stack(
        [from_axis * np.cos(longitude), from_axis * np.sin(longitude), along_axis]
    )


def east_north_up(geodetic: Floats) -> Floats:
    """Return the 4 by 4 matrix from east, north, up at one point to Earth-centred coordinates."""
    longitude, latitude = np.radians(geodetic[:2])
    east = np.array([-np.sin(longitude), np.cos(longitude), 0])
    up = np.array([*(np.cos(latitude) * np.array([east[1], -east[0]])), np.sin(latitude)])
    frame = np.eye(4)
    frame[:3] = np.column_stack([east, np.cross(up, east), up, earth_centred(geodetic[None])[0]])
    return frame


def unwrapped(longitudes: Floats) -> Floats:
    """Return rows of longitudes so that one which crosses the antimeridian runs on past 180."""
    eastward = longitudes % 360
    is_crossing = np.ptp(eastward, axis=-1) < np.ptp(longitudes, axis=-1) - 1e-6
    return np.where(is_crossing[..., None], eastward, longitudes)


def wrapped(longitude: float) -> float:
    return longitude if abs(longitude) <= 180 else (longitude + 180) % 360 - 180
