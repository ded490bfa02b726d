"""A ground model, and what can be asked of it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from geomodel.boreholes.records import Interval, Site, Unit
from geomodel.core.arrays import Floats, Mask
from geomodel.core.errors import InvalidOption
from geomodel.core.report import Problem, Report, some_of
from geomodel.core.scene import Scene
from geomodel.ground.block import Block
from geomodel.ground.chances import chances_at
from geomodel.ground.columns import intervals_of, stretches_at
from geomodel.ground.estimation.fitting import MEMBERS, Fit
from geomodel.ground.estimation.stations import stations_of
from geomodel.ground.evidence import Evidence
from geomodel.ground.scenes import ground_scene
from geomodel.ground.scores import Validation
from geomodel.ground.strata import Stratum, strata_of
from geomodel.ground.surfaces import Top
from geomodel.ground.volumes import volumes_inside

# From a centimetre to this far off the model's ground, a probe passes from its solids to the logs.
_SAME_GROUND = 0.25


@dataclass(frozen=True, eq=False)
class GroundModel:
    """Units that fill a block from the ground to a level base. Make one with `build_ground_model`.

    `method` is the one that was used, or "blend", and `weights` has the share of each. `legend`
    describes the units, uppermost first. `block` and `evidence` are internal. Points are in map
    metres.
    """

    crs: str
    method: str
    weights: Mapping[str, float]
    legend: tuple[Unit, ...]
    validation: Validation
    block: Block
    evidence: Evidence
    problems: tuple[Problem, ...] = ()

    @property
    def units(self) -> tuple[str, ...]:
        return tuple(unit.code for unit in self.legend)

    @property
    def colours(self) -> Mapping[str, str]:
        """Each unit's colour, as "#rrggbb"."""
        return {unit.code: unit.colour for unit in self.legend}

    @property
    def base_level(self) -> float:
        return float(self.block.levels[-1, 0])

    @cached_property
    def strata(self) -> tuple[Stratum, ...]:
        """A stratum for each unit that has any volume, uppermost first."""
        return tuple(strata_of(self.block, self.legend, self.evidence.statistics))

    def outline(self, unit: str | None = None) -> shapely.Geometry:
        """Return where a unit is present, or the whole model's extent."""
        if unit is None:
            return self.block.plan.outline
        own = [body.triangles for body in self.block.bodies if body.unit == self.known(unit)]
        return self.block.plan.outline_of(np.unique(np.concatenate([np.empty(0, int), *own])))

    def known(self, unit: str) -> str:
        """Return a unit's code, or refuse one that the model lacks."""
        if unit not in self.units:
            raise InvalidOption(
                f"The model has no unit '{unit}'. It has {some_of(self.units, 20)}."
            )
        return unit

    def covers(self, points: ArrayLike) -> Mask:
        """Return which rows of x and y lie inside the model."""
        return np.asarray(shapely.intersects_xy(self.outline(), _rows(points)))

    def ground_levels(self, points: ArrayLike) -> Floats:
        """Return the level of the ground at rows of x and y."""
        return self.block.plan.locate(_rows(points)).values(self.block.levels[0])

    def water_levels(self, points: ArrayLike) -> Floats | None:
        """Return the level of groundwater at rows of x and y, or None if no hole met any."""
        water = self.evidence.water
        return None if water is None else self.block.plan.locate(_rows(points)).values(water)

    def probe(self, points: ArrayLike, ground: ArrayLike | None = None) -> list[list[Interval]]:
        """Return the predicted log at each row of x and y, to the millimetre.

        `ground` has the true ground level at each, or NaN. Where that is not the model's, and
        outside the model, the contacts are estimated anew from the logs.
        """
        spots, depths = _rows(points), None
        at = self.block.plan.locate(spots)
        own = at.values(self.block.levels[0])
        true = own if ground is None else np.where(np.isnan(np.array(ground, float)), own, ground)
        anew = np.where(at.is_inside, (np.abs(true - own) / _SAME_GROUND - 0.04).clip(0, 1), 1)
        if (rows := np.flatnonzero(anew)).size and self._fit:
            weights = np.array([self.weights.get(member, 0.0) for member in MEMBERS])
            estimates = self._fit.estimates(spots[rows], true[rows], weights)
            contacts = self._fit.open_ended(estimates, weights / weights.sum())
            bases = np.maximum(own, true)[rows, None] - self.base_level
            limits = np.hstack([0 * bases, contacts.clip(0, bases), bases])
            depths = (own - at.values(self.block.levels)).T
            depths[rows] += anew[rows, None] * (limits - depths[rows])
        return [intervals_of(self.block, log) for log in stretches_at(self.block, at, depths)]

    def probabilities(self, points: ArrayLike) -> dict[str, Floats]:
        """Return each unit's probability at rows of x, y and level. Above ground all are 0."""
        rows, voted = (
            np.asarray(points, dtype=np.float64).reshape(-1, 3),
            self.weights.get("lithology"),
        )
        vote = (self._fit.vote, voted) if voted and self._fit else None
        found = chances_at(self.block, self.evidence.margins, self.units, rows, vote)
        return dict(zip(self.units, found.T, strict=True))

    def volumes(self, outline: shapely.Geometry, above: float | None = None) -> dict[str, float]:
        """Return each unit's volume in m³ inside an outline, and perhaps only above a level."""
        totals, found = dict.fromkeys(self.units, 0.0), volumes_inside(self.block, outline, above)
        for body, volume in zip(self.block.bodies, found.tolist(), strict=True):
            totals[body.unit] += volume
        return totals

    def scene(self) -> Scene:
        """Return a closed solid for each mass, with the beds' tops and the water as "contacts"."""
        return ground_scene(self.block, self.strata, self.legend, self.evidence.water, self.crs)

    @cached_property
    def _fit(self) -> Fit | None:
        if not (holes := self.evidence.holes):
            return None
        stations = stations_of(holes, self.units, Top(Site(holes), None, Report()))
        return Fit(stations, np.array([*map(self.units.index, self.block.beds)]), len(self.units))


def _rows(points: ArrayLike) -> Floats:
    return np.asarray(points, dtype=np.float64).reshape(-1, 2)
