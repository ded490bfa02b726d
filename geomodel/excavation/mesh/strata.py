"""The ground as the mesher asks about it, in the pit's own axes."""

from collections.abc import Iterator

import numpy as np

from geomodel.core.arrays import Floats, Ints
from geomodel.core.placement import Placement
from geomodel.core.rays import Rays, Spans
from geomodel.excavation.mesh.model import MeshPart
from geomodel.ground.base import Ground
from geomodel.ground.model import GroundModel

_GRAVITY = 9.80665
_MEDIANS = {
    "modulus_mpa": "elastic_modulus",
    "poissons_ratio": "poissons_ratio",
    "cohesion_kpa": "cohesion",
    "friction_angle_deg": "friction_angle",
    "shear_strength_kpa": "shear_strength",
    "permeability_m_s": "permeability",
}
_COLUMNS_APART = 1e5


class Strata:
    """A layered model has `beds`, by the numbers of their units. Any other is one bed of many."""

    def __init__(self, ground: Ground, placement: Placement) -> None:
        self.ground, self._placement, self._top = ground, placement, placement.origin[2]
        self.is_layered = isinstance(ground, GroundModel) and ground.method != "lithology"
        self._block = ground.block if isinstance(ground, GroundModel) and self.is_layered else None
        self.beds = np.array([*map(ground.units.index, self._block.beds)] if self._block else [-1])
        inner = [n for n, (mass, _) in enumerate(ground.solids) if mass.host or not self.is_layered]
        self._rays = Rays([ground.solids[n][1] for n in inner]) if inner else None
        self._units = ground.solid_units[inner]

    def contacts(self, points: Floats) -> Floats:
        """Return a row of levels for the ground, each contact and the base."""
        spots = self._on_map(points)
        if self._block:
            levels = self._block.plan.locate(spots).values(self._block.levels[:-1])
        else:
            levels = self.ground.ground_levels(spots)[None]
        base = np.full(len(spots), self.ground.base_level)
        return np.asarray(np.maximum(np.vstack([levels, base]), base) - self._top)

    def bodies(self, points: Floats) -> Spans:
        """Return what lies within the beds under points, with units in place of solids."""
        if self._rays is None:
            return Spans(*(np.empty(0, np.int64),) * 2, *(np.empty(0),) * 2)
        spans = self._rays.spans(self._on_map(points))
        return Spans(
            spans.points, self._units[spans.solids], spans.tops - self._top, spans.bases - self._top
        )

    def thicknesses(self, points: Floats, contacts: Floats) -> Floats:
        """Return a row for each unit, given the `contacts` at the points."""
        found, spans = np.zeros((len(self.ground.units), len(points))), self.bodies(points)
        np.add.at(found, (spans.solids, spans.points), spans.tops - spans.bases)
        if self.is_layered:
            np.add.at(found, self.beds, contacts[:-1] - contacts[1:])
            hosts = self.beds[
                bed_at(contacts, spans.points, (spans.tops + spans.bases) / 2).clip(0)
            ]
            np.subtract.at(found, (hosts, spans.points), spans.tops - spans.bases)
        return found

    def parts(self) -> Iterator[MeshPart]:
        """Yield each unit with the medians of its tests."""
        for unit in self.ground.legend:
            tests = {
                s.name: s.median for s in self.ground.evidence.statistics if s.stratum == unit.code
            }
            density, weight = tests.get("density"), tests.get("unit_weight")
            density = 1000 * density if density else 1000 * weight / _GRAVITY if weight else None
            values = {field: tests.get(name) for field, name in _MEDIANS.items()}
            yield MeshPart(unit.code, unit.name or unit.code, density, **values)  # type: ignore[arg-type]

    def _on_map(self, points: Floats) -> Floats:
        return self._placement.to_map(np.column_stack([points, np.zeros(len(points))]))[:, :2]


def bed_at(contacts: Floats, columns: Ints, levels: Floats) -> Ints:
    """Return the bed at a level in each column, or -1 above the ground."""
    return np.asarray(sum(row[columns] > levels for row in contacts[:-1]) - 1)


def unit_in(spans: Spans, columns: Ints, levels: Floats, reach: float = 0) -> Ints:
    """Return the unit at a level in each column, or the nearest within `reach`, or else -1."""
    if not len(spans.points):
        return np.full(len(columns), -1)
    tops, bases = (spans.points * _COLUMNS_APART + each for each in (spans.tops, spans.bases))
    order, wanted = np.argsort(bases), columns * _COLUMNS_APART + levels
    above = np.searchsorted(bases[order], wanted)
    rivals = order[np.clip([above - 1, above], 0, len(order) - 1)]
    gaps = np.maximum(bases[rivals] - wanted, wanted - tops[rivals])
    best = np.take_along_axis(rivals, gaps.argmin(axis=0)[None], 0)[0]
    return np.where(gaps.min(axis=0) <= reach, spans.solids[best], -1)
