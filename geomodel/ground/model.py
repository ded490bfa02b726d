"""A ground model, and what can be asked of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from geomodel.boreholes.records import Interval, Site, Unit
from geomodel.core.arrays import Floats, Ints
from geomodel.core.mesh import Mesh
from geomodel.core.report import Problem, Report
from geomodel.core.scene import Scene
from geomodel.ground.base import Ground, rows_of
from geomodel.ground.block import Block
from geomodel.ground.chances import chances_at
from geomodel.ground.columns import intervals_of, stretches_at
from geomodel.ground.estimation.fitting import MEMBERS, Fit
from geomodel.ground.estimation.stations import stations_of
from geomodel.ground.evidence import Evidence
from geomodel.ground.scenes import ground_scene
from geomodel.ground.scores import Validation
from geomodel.ground.strata import Mass, Stratum, masses_of, strata_of
from geomodel.ground.surfaces import Top
from geomodel.ground.volumes import volumes_inside

# From a centimetre to this far off the model's ground, a probe passes from its solids to the logs.
_SAME_GROUND = 0.25
_AT_ONCE = 2000


@dataclass(frozen=True, eq=False)
class GroundModel(Ground):
    """Units that fill a block from the ground to a level base. Make one with `build_ground_model`.

    `method` is the one that was used, or "blend", and `weights` has the share of each. `block` is
    internal.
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
    def base_level(self) -> float:
        return float(self.block.levels[-1, 0])

    @cached_property
    def strata(self) -> tuple[Stratum, ...]:
        return tuple(strata_of(self.block, self.legend, self.evidence.statistics))

    @cached_property
    def solids(self) -> Sequence[tuple[Mass, Mesh]]:
        meshes = self.block.solids
        return [(mass, mesh) for n, mass in masses_of(self.block).items() if (mesh := meshes[n])]

    def outline(self, unit: str | None = None) -> shapely.Geometry:
        if unit is None:
            return self.block.plan.outline
        own = [body.triangles for body in self.block.bodies if body.unit == self.known(unit)]
        return self.block.plan.outline_of(np.unique(np.concatenate([np.empty(0, int), *own])))

    def ground_levels(self, points: ArrayLike) -> Floats:
        return self.block.plan.locate(rows_of(points)).values(self.block.levels[0])

    def water_levels(self, points: ArrayLike) -> Floats | None:
        """Return the level of groundwater at rows of x and y, or None if no hole met any."""
        water = self.evidence.water
        return None if water is None else self.block.plan.locate(rows_of(points)).values(water)

    def probe(self, points: ArrayLike, ground: ArrayLike | None = None) -> list[list[Interval]]:
        """Return the predicted log at each row of x and y, to the millimetre.

        `ground` has the true ground level at each, or NaN. Where that is not the model's, and
        outside the model, the contacts are estimated anew from the logs.
        """
        spots, depths = rows_of(points), None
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
        rows = np.asarray(points, dtype=np.float64).reshape(-1, 3)
        blocks = np.array_split(rows, len(rows) // _AT_ONCE + 1)
        found = np.hstack([self._chances(b[:, :2], b[:, 2:])[:, :, 0] for b in blocks])
        return dict(zip(self.units, found, strict=True))

    def chances(self, spots: Floats, levels: Floats, units: Ints) -> Floats:
        blocks = np.array_split(np.arange(len(spots)), units.size // (32 * _AT_ONCE) + 1)
        chosen = (
            np.take_along_axis(self._chances(spots[b], levels[None]), units[None, b], 0)[0]
            for b in blocks
        )
        return np.vstack([*chosen])

    def volumes(self, outline: shapely.Geometry, above: float | None = None) -> dict[str, float]:
        totals, found = dict.fromkeys(self.units, 0.0), volumes_inside(self.block, outline, above)
        for body, volume in zip(self.block.bodies, found.tolist(), strict=True):
            totals[body.unit] += volume
        return totals

    def scene(self) -> Scene:
        """Return a closed solid for each mass, with the beds' tops and the water as "contacts"."""
        return ground_scene(self.block, self.strata, self.legend, self.evidence, self.crs)

    def _chances(self, spots: Floats, levels: Floats) -> Floats:
        voted = self.weights.get("lithology")
        vote = (self._fit.vote, voted) if voted and self._fit else None
        return chances_at(self.block, self.evidence.margins, self.units, spots, levels, vote)

    @cached_property
    def _fit(self) -> Fit | None:
        if not (holes := self.evidence.holes):
            return None
        stations = stations_of(holes, self.units, Top(Site(holes), None, Report()))
        return Fit(stations, np.array([*map(self.units.index, self.block.beds)]), len(self.units))
