"""Where a scene's own coordinates are on the Earth."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.crs import WGS84, reproject, utm_zone
from geomodel.core.errors import InvalidOption, MissingCrs
from geomodel.core.geoid import geoid_height

Source = Literal["map_conversion", "map_coordinates", "site", "given", "none"]
Trust = Literal["high", "approximate", "doubtful", "none"]
Point = tuple[float, float, float]
Position = tuple[float, float, float]
"""Longitude and latitude in degrees, and a level in metres above sea level."""


@dataclass(frozen=True, slots=True)
class Placement:
    """Takes local x, y, z to easting, northing and level in a projected CRS, all in metres.

    `rotation_deg` turns the local axes counter-clockwise, and `scale` acts in plan only.
    Without a `crs` the scene has no known place.
    """

    crs: str | None = None
    origin: tuple[float, float, float] = (0.0, 0.0, 0.0)
    rotation_deg: float = 0.0
    scale: float = 1.0
    source: Source = "none"
    trust: Trust = "high"

    @classmethod
    def at(
        cls,
        position: Position,
        rotation_deg: float = 0,
        source: Source = "given",
        anchor: Point = (0.0, 0.0, 0.0),
    ) -> "Placement":
        """Put the local point `anchor` at a position, with y to true north unless turned."""
        longitude, latitude, level = _checked(position)
        # A projection centred on the spot has no convergence and no scale error there.
        crs = f"+proj=tmerc +lon_0={longitude!r} +lat_0={latitude!r} +k=1 +datum=WGS84 +type=crs"
        turned = cls(crs, rotation_deg=rotation_deg, source=source)
        x, y, z = ((0.0, 0.0, level) - turned.to_map(np.array([anchor]))[0]).tolist()
        return replace(turned, origin=(x, y, z))

    @property
    def position_source(self) -> Source:
        """Where the place on the Earth came from. Coordinates without a CRS give none."""
        return self.source if self.crs else "none"

    @property
    def position_trust(self) -> Trust:
        return self.trust if self.crs else "none"

    @property
    def export_crs(self) -> str | None:
        """The CRS that files get unless another is asked for: its own, else its UTM zone."""
        if self.crs is None or self.source not in ("site", "given"):
            return self.crs
        longitude, latitude, _ = reproject(np.zeros((1, 3)), self.crs, WGS84)[0]
        return utm_zone(longitude, latitude)

    def to_map(self, points: Floats, crs: str | None = None) -> Floats:
        """Return easting, northing and level, in `crs` if given."""
        placed: Floats = points @ self._axes + self.origin
        if crs is None:
            return placed
        if self.crs is None:
            raise MissingCrs(
                "The model has no position, so it cannot be put on a map. "
                "Say where it is with --at, or name its coordinate system with --crs."
            )
        return reproject(placed, self.crs, crs)

    def from_map(self, points: Floats, crs: str | None = None) -> Floats:
        """Undo `to_map`."""
        placed = points if crs is None else reproject(points, crs, self.crs or crs)
        return np.asarray((placed - self.origin) @ np.linalg.inv(self._axes))

    def in_crs(self, crs: str) -> "Placement":
        """Return what puts a site of modest size in the same place, in another system."""
        if crs == self.crs:
            return self
        origin, ahead = self.to_map(np.array([[0.0, 0, 0], [100, 0, 0]]), crs)
        east, north, _ = ((ahead - origin) / 100).tolist()
        turn, scale = math.degrees(math.atan2(north, east)), math.hypot(east, north)
        return replace(self, crs=crs, origin=tuple(origin.tolist()), rotation_deg=turn, scale=scale)

    def to_geodetic(self, points: Floats) -> Floats:
        """Return WGS 84 longitude, latitude and height above the ellipsoid."""
        return with_ellipsoidal_heights(self.to_map(points, WGS84))

    @property
    def _axes(self) -> Floats:
        angle = math.radians(self.rotation_deg)
        cos, sin = self.scale * math.cos(angle), self.scale * math.sin(angle)
        return np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])


def with_ellipsoidal_heights(positions: Floats) -> Floats:
    """Return rows of longitude, latitude and level with the geoid added to the level."""
    lifted = np.array(positions, dtype=np.float64)
    lifted[:, 2] += geoid_height(lifted[:, 0], lifted[:, 1])
    return lifted


def parse_position(text: str) -> Position:
    """Read "LON,LAT,LEVEL"."""
    try:
        longitude, latitude, level = map(float, text.split(","))
    except ValueError:
        raise InvalidOption(
            f"'{text}' is not a position. Write longitude, latitude and level as -1.78,57.5,12."
        ) from None
    return _checked((longitude, latitude, level))


def parse_point(text: str) -> Point:
    """Read "X,Y,Z"."""
    with suppress(ValueError):
        x, y, z = map(float, text.split(","))
        if math.hypot(x, y, z) < 1e9:
            return x, y, z
    raise InvalidOption(f"'{text}' is not a point. Write x, y and z in metres, as 12.5,-3,0.")


def _checked(position: Position) -> Position:
    longitude, latitude, level = map(float, position)
    if not (abs(longitude) <= 180 and abs(latitude) <= 90 and abs(level) < 1e5):
        raise InvalidOption(
            f"{longitude:g}, {latitude:g}, {level:g} is not a position. Give the longitude "
            "(-180 to 180), then the latitude (-90 to 90), then the level in metres."
        )
    return longitude, latitude, level
