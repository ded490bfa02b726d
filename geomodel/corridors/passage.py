"""What a corridor passes through, summed over upright strips of its face at close stations."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.crs import metres_per_unit
from geomodel.core.errors import InvalidOption
from geomodel.corridors.shapes import Alignment, Corridor
from geomodel.ground.base import Ground
from geomodel.tables.formulas import guarded

_STEP_M, _FEWEST_STATIONS, _MOST_STATIONS = 0.5, 50, 2000
_LEAST_SHARE = 0.02
_SAME_SHARE = 0.25


@dataclass(frozen=True, slots=True)
class Stretch:
    """A length with much the same face. `shares` has each unit's part of what is dug there.

    It has none where the corridor is above the ground or outside the model.
    """

    start: float
    end: float
    shares: Mapping[str, float]
    volume_m3: float
    least_cover_m: float | None


@dataclass(frozen=True, slots=True, eq=False)
class Passage:
    """`areas` has each unit's m² in the face at the `chainages`, which are the middles of steps.

    `covers` has the depth of the crown there, or of a cutting's floor. `outside_m` is the length at
    which the model has no ground as deep as the alignment.
    """

    corridor: Corridor
    chainages: Floats
    areas: Mapping[str, Floats]
    covers: Floats
    outside_m: float

    @property
    def step(self) -> float:
        return self.corridor.alignment.length / len(self.chainages)

    @property
    def volumes(self) -> dict[str, float]:
        return {unit: float(areas.sum() * self.step) for unit, areas in self.areas.items()}

    @property
    def stretches(self) -> list[Stretch]:
        """A new one starts where a unit comes or goes, or its share has changed by a quarter."""
        areas = np.array([*self.areas.values()]).reshape(len(self.areas), len(self.chainages)).T
        shares, starts = areas / (areas.sum(axis=1, keepdims=True) + 1e-12), [0]
        for number, mix in enumerate(shares):
            first = shares[starts[-1]]
            has_others = ((mix > _LEAST_SHARE) != (first > _LEAST_SHARE)).any()
            if has_others or np.abs(mix - first).max(initial=0) > _SAME_SHARE:
                starts.append(number)
        return [self._stretch(areas, slice(*ends)) for ends in pairwise([*starts, len(shares)])]

    def _stretch(self, areas: Floats, own: slice) -> Stretch:
        sums, covers = areas[own].sum(axis=0), self.covers[own]
        ends = self.chainages[own][[0, -1]] + [-self.step / 2, self.step / 2]
        pairs = zip(self.areas, (sums / (sums.sum() or 1)).round(3).tolist(), strict=True)
        start, end = ends.round(2).tolist()
        cover = None if np.isnan(covers).all() else round(float(np.nanmin(covers)), 2)
        shares = {unit: share for unit, share in pairs if share}
        return Stretch(start + 0.0, end, shares, round(float(sums.sum() * self.step), 2), cover)


def corridor_geology(ground: Ground, corridor: Corridor) -> Passage:
    """Return the units in a corridor's face along its length, and so what is dug of each."""
    alignment, profile = corridor.alignment, corridor.profile
    count = int(np.clip(np.ceil(alignment.length / _STEP_M), _FEWEST_STATIONS, _MOST_STATIONS))
    distances = (np.arange(count) + 0.5) * alignment.length / count
    places, rights, stretch = corridor.frames(distances)
    if not ground.covers(places[:, :2]).any():
        raise InvalidOption(
            f"{alignment.name}: it does not cross the ground model. Check its coordinates."
        )
    offsets, widths = profile.strips(max(s.top_level for s in ground.strata) - places[:, 2].min())
    spots = places[:, None, :2] + offsets[:, None] * rights[:, None]
    floors, roofs = (
        (places[:, 2:] + stretch[:, None] * a).ravel() for a in profile.limits(offsets)
    )
    spans = ground.rays.spans(spots.reshape(-1, 2))
    heights = np.minimum(spans.tops, roofs[spans.points]) - np.maximum(
        spans.bases, floors[spans.points]
    )
    station, strip = np.divmod(spans.points, len(offsets))
    areas = np.zeros((len(ground.units), count))
    np.add.at(areas, (ground.solid_units[spans.solids], station), heights.clip(0) * widths[strip])

    under = ground.rays.spans(places[:, :2])
    (floor,), (roof,) = profile.limits(np.zeros(1))
    covers = under.highest(count) - places[:, 2] - stretch * (0 if np.isinf(roof) else roof)
    reached = under.points[under.bases <= (places[:, 2] + stretch * floor)[under.points] + 1e-6]
    outside = alignment.length * (1 - len(np.unique(reached)) / count)
    met = {unit: own for unit, own in zip(ground.units, areas, strict=True) if own.max() > 1e-6}
    return Passage(corridor, alignment.start + distances, met, covers, outside)


def at_depth(alignment: Alignment, ground: Ground, depth: float) -> Alignment:
    """Return it at one gradient, with both ends so far below the ground."""
    return alignment.graded(*(ground.ground_levels(alignment.points[[0, -1], :2]) - depth))


def write_faces(passage: Passage, crs: str, path: Path) -> None:
    """Write a table of each unit's area at each station. Positions are in the unit of `crs`."""
    alignment = passage.corridor.alignment
    places = alignment.at(passage.chainages - alignment.start)
    places[:, :2] /= metres_per_unit(crs)
    rows = np.column_stack([passage.chainages, places, passage.covers, *passage.areas.values()])
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        table, units = csv.writer(file), (guarded(f"{unit} (m2)") for unit in passage.areas)
        table.writerow(["chainage (m)", "x", "y", "level (m)", "cover (m)", *units])
        table.writerows([("" if np.isnan(v) else v) for v in row] for row in rows.round(3).tolist())
