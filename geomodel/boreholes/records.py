"""What is known of a site's boreholes."""

import math
from dataclasses import dataclass

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.report import Problem


@dataclass(frozen=True, slots=True)
class Interval:
    """A logged length of one material, in metres along the hole."""

    top: float
    base: float
    unit: str | None
    description: str = ""


@dataclass(frozen=True, slots=True)
class Borehole:
    """A hole and its log. What the file lacks is None.

    `x` and `y` are in metres, or in degrees if the site's CRS is geographic. `inclination_deg` is
    measured down from the horizontal, and `azimuth_deg` clockwise from north.
    """

    id: str
    x: float | None = None
    y: float | None = None
    ground_level: float | None = None
    intervals: tuple[Interval, ...] = ()
    depth: float | None = None
    inclination_deg: float | None = None
    azimuth_deg: float | None = None

    @property
    def has_position(self) -> bool:
        return self.x is not None and self.y is not None

    @property
    def direction(self) -> Floats:
        """The unit vector down the hole, which is vertical unless both angles are known."""
        if self.inclination_deg is None or self.azimuth_deg is None:
            return np.array([0.0, 0.0, -1.0])
        dip, azimuth = math.radians(self.inclination_deg), math.radians(self.azimuth_deg)
        level = math.cos(dip)
        return np.array([level * math.sin(azimuth), level * math.cos(azimuth), -math.sin(dip)])


@dataclass(frozen=True, slots=True)
class Site:
    """Boreholes in one CRS, with the problems met in reading them."""

    boreholes: tuple[Borehole, ...]
    crs: str | None = None
    problems: tuple[Problem, ...] = ()


def plan_positions(holes: list[Borehole]) -> Floats:
    """Return a row of x and y for each hole. All must have a position."""
    return np.array([(hole.x, hole.y) for hole in holes], dtype=np.float64).reshape(-1, 2)
