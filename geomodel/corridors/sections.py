"""The long section of a corridor."""

from dataclasses import dataclass, fields

import numpy as np
import shapely

from geomodel.corridors.passage import Passage
from geomodel.ground.base import Ground
from geomodel.ground.sections import Section, cut_section

_STRAIGHT_M = 0.02


@dataclass(frozen=True, eq=False)
class LongSection(Section):
    """`corridor` is its outline between its floor and its crown."""

    passage: Passage
    corridor: shapely.Geometry

    @property
    def start(self) -> float:
        return self.passage.corridor.alignment.start

    @property
    def levels(self) -> tuple[float, float]:
        (low, high), (_, floor, _, crown) = super().levels, self.corridor.bounds
        return min(low, floor - 0.05 * (high - floor)), max(high, crown)


def long_section(ground: Ground, passage: Passage, *, within: float | None = None) -> LongSection:
    """Cut the ground along a corridor, with the holes `within` so many metres of it."""
    corridor, alignment = passage.corridor, passage.corridor.alignment
    line = shapely.LineString(alignment.points[:, :2]).simplify(_STRAIGHT_M)
    cut = cut_section(ground, line.coords, within=within)
    distances = np.union1d(alignment.distances, passage.chainages - alignment.start)
    places, _, stretch = corridor.frames(distances)
    floor, crown = (places[:, 2] + stretch * each for each in corridor.profile.limits(np.zeros(1)))
    crown = np.where(np.isinf(crown), np.maximum(floor, ground.ground_levels(places[:, :2])), crown)
    ring = np.vstack(
        [np.column_stack([distances, crown]), np.column_stack([distances, floor])[::-1]]
    )
    own = {each.name: getattr(cut, each.name) for each in fields(cut)}
    return LongSection(**own, passage=passage, corridor=shapely.Polygon(ring))
