"""Regions of the ground that a user marks. Points are easting, northing and level, in metres."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import shapely

from geomodel.core.booleans import ball, prism
from geomodel.core.errors import InvalidOption
from geomodel.core.mesh import Mesh
from geomodel.core.placement import Point

Cell = float | tuple[float, float]
"""The side of a cube, or a cell's width and height."""


@dataclass(frozen=True, slots=True)
class Box:
    low: Point
    high: Point

    def __post_init__(self) -> None:
        if not all(0 < high - low < 1e6 for low, high in zip(self.low, self.high, strict=True)):
            raise InvalidOption("A box's high corner must lie east, north and above its low one.")

    @property
    def mesh(self) -> Mesh:
        return prism(shapely.box(*self.low[:2], *self.high[:2]), self.low[2], self.high[2])


@dataclass(frozen=True, slots=True)
class Sphere:
    centre: Point
    radius: float

    def __post_init__(self) -> None:
        if not (0 < self.radius < 1e6 and math.isfinite(sum(self.centre))):
            raise InvalidOption("A sphere needs a centre, and a radius above 0.")

    @property
    def mesh(self) -> Mesh:
        return ball(np.array(self.centre), self.radius)


@dataclass(frozen=True, slots=True)
class Prism:
    """An outline in plan, between two levels."""

    outline: tuple[tuple[float, float], ...]
    base: float
    top: float

    def __post_init__(self) -> None:
        if len(self.outline) < 3 or not shapely.Polygon(self.outline).is_valid:
            raise InvalidOption("A prism's outline needs three corners, and must not cross itself.")
        if not 0 < self.top - self.base < 1e6:
            raise InvalidOption("A prism's top must be a level above its base.")

    @property
    def mesh(self) -> Mesh:
        return prism(shapely.Polygon(self.outline), self.base, self.top)


@dataclass(frozen=True, slots=True)
class Inclusion:
    """A boulder or a void is a unit of its own. Contamination leaves the unit as it is.

    `properties` overrule those that are interpolated.
    """

    name: str
    kind: Literal["boulder", "void", "contamination"]
    shape: Box | Sphere | Prism
    properties: Mapping[str, float] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        if not self.name.strip() or not all(abs(v) < 1e30 for v in self.properties.values()):
            raise InvalidOption("An inclusion needs a name, and numbers for its properties.")


@dataclass(frozen=True, slots=True)
class Refinement:
    shape: Box | Sphere | Prism
    cell: Cell


def sides_of(cell: Cell) -> tuple[float, float]:
    width, height = (cell, cell) if isinstance(cell, int | float) else cell
    if not (0.001 <= width <= 1e5 and 0.001 <= height <= 1e5):
        raise InvalidOption(f"{width:g} by {height:g} m is no cell. Give 1 mm to 100 km.")
    return float(width), float(height)
