"""What can be asked of any ground, whether it was built from boreholes or imported as solids."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from geomodel.boreholes.cylinders import logged_holes
from geomodel.boreholes.records import Interval, Unit
from geomodel.core.arrays import Floats, Ints, Mask
from geomodel.core.errors import InvalidOption
from geomodel.core.mesh import Mesh
from geomodel.core.rays import Rays
from geomodel.core.report import Problem, some_of
from geomodel.core.scene import Scene
from geomodel.ground.evidence import Evidence
from geomodel.ground.scenes import WATER_ID
from geomodel.ground.scores import Validation
from geomodel.ground.strata import Mass, Stratum


class Ground(ABC):
    """Closed solids of units, which do not overlap. Points are in map metres.

    `legend` describes the units, uppermost first. `evidence` is internal.
    """

    crs: str
    method: str
    weights: Mapping[str, float]
    legend: tuple[Unit, ...]
    validation: Validation
    evidence: Evidence
    problems: tuple[Problem, ...]

    @property
    def units(self) -> tuple[str, ...]:
        return tuple(unit.code for unit in self.legend)

    @property
    def colours(self) -> Mapping[str, str]:
        """Each unit's colour, as "#rrggbb"."""
        return {unit.code: unit.colour for unit in self.legend}

    @property
    @abstractmethod
    def base_level(self) -> float: ...

    @property
    @abstractmethod
    def strata(self) -> tuple[Stratum, ...]:
        """A stratum for each unit that has any volume, uppermost first."""

    @property
    @abstractmethod
    def solids(self) -> Sequence[tuple[Mass, Mesh]]: ...

    @abstractmethod
    def outline(self, unit: str | None = None) -> shapely.Geometry:
        """Return where a unit is present, or the whole model's extent."""

    @abstractmethod
    def ground_levels(self, points: ArrayLike) -> Floats:
        """Return the level of the ground at rows of x and y. Outside, it is that of the edge."""

    @abstractmethod
    def probe(self, points: ArrayLike, ground: ArrayLike | None = None) -> list[list[Interval]]:
        """Return the log at each row of x and y. `ground` has the true ground level, or NaN."""

    @abstractmethod
    def volumes(self, outline: shapely.Geometry, above: float | None = None) -> dict[str, float]:
        """Return each unit's volume in m³ inside an outline, and perhaps only above a level."""

    @abstractmethod
    def scene(self) -> Scene:
        """Return a closed solid for each mass."""

    def chances(self, spots: Floats, levels: Floats, units: Ints) -> Floats:
        """Return the probability of numbered units, in a row of levels for each spot, or NaN."""
        return np.full(units.shape, np.nan)

    def whole_scene(self) -> Scene:
        """Return the solids with the groundwater and the boreholes, for exchange as one file."""
        scene = self.scene()
        water = [e for each in scene.companions.values() for e in each.elements if e.id == WATER_ID]
        intervals, holes = logged_holes(self.evidence.holes, self.colours)
        elements = (*scene.elements, *water, *intervals)
        return replace(scene, elements=elements, tree=(*scene.tree, *holes), companions={})

    def known(self, unit: str) -> str:
        """Return a unit's code, or refuse one that the model lacks."""
        if unit not in self.units:
            raise InvalidOption(
                f"The model has no unit '{unit}'. It has {some_of(self.units, 20)}."
            )
        return unit

    def covers(self, points: ArrayLike) -> Mask:
        """Return which rows of x and y lie inside the model."""
        return np.asarray(shapely.intersects_xy(self.outline(), rows_of(points)))

    @cached_property
    def rays(self) -> Rays:
        return Rays([mesh for _, mesh in self.solids])

    @cached_property
    def solid_units(self) -> Ints:
        """The number of each solid's unit."""
        numbers = {unit: number for number, unit in enumerate(self.units)}
        return np.array([numbers[mass.unit] for mass, _ in self.solids])

    def units_at(self, points: Floats) -> Ints:
        """Return the number of the unit at rows of x, y and level, or -1."""
        spans, found = self.rays.spans(points[:, :2]), np.full(len(points), -1)
        holds = (spans.bases <= points[spans.points, 2]) & (points[spans.points, 2] <= spans.tops)
        found[spans.points[holds]] = self.solid_units[spans.solids[holds]]
        return found


def rows_of(points: ArrayLike) -> Floats:
    return np.asarray(points, dtype=np.float64).reshape(-1, 2)
