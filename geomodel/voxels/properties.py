"""Gives voxels the properties that were tested in their own unit, or that it is stated to have."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from geomodel.boreholes.paths import offsets_along
from geomodel.boreholes.quantities import QUANTITIES, SPT, label_of
from geomodel.boreholes.statistics import readings_in
from geomodel.core.arrays import Floats
from geomodel.ground.base import Ground
from geomodel.ground.estimation.idw import nearest
from geomodel.voxels.kriging import Kriging, Tests
from geomodel.voxels.model import Field, Values, VoxelModel

# What an SPT that was given up is taken for, if it has no count.
_REFUSAL = 50.0
_AVERAGED_OVER_M = 0.5
_LEAST_SPACING, _LONE_SPACING = 3.0, 20.0
_REACH_SPACINGS, _LEAST_REACH = 3.0, 25.0
_REACH_STEPS, _LEAST_VERTICAL_REACH = 2.5, 5.0
_DECADES_FOR_LOGS = 3


@dataclass(frozen=True, slots=True, eq=False)
class Known:
    """A property's tests by the number of their unit, and the values stated for other units."""

    field: Field
    tests: dict[int, Tests]
    stated: dict[int, float]


def known_properties(ground: Ground) -> list[Known]:
    """Return them with the most tested first. A test is in its logged unit, else in the model's."""
    found: defaultdict[tuple[str, str], list[Floats]] = defaultdict(list)
    for key, row in _readings(ground):
        found[key].append(row)
    stated: defaultdict[tuple[str, str], dict[int, float]] = defaultdict(dict)
    for each in (s for s in ground.evidence.statistics if not ground.weights):
        if each.median is not None:
            stated[each.name, each.unit][ground.units.index(each.stratum)] = each.median
    keys, known = sorted({*found, *stated}, key=lambda k: (-len(found.get(k, ())), k)), []
    uses = Counter(name for name, _ in keys)
    for name, unit in keys:
        rows = np.array(found[name, unit]).reshape(-1, 7)
        is_open = rows[:, 6] < 0
        rows[is_open, 6] = ground.units_at(rows[is_open, 1:4])
        values = np.append(rows[:, 5], [*stated[name, unit].values()])
        is_wide = name == "permeability" or (
            name not in QUANTITIES and values.max() > 10**_DECADES_FOR_LOGS * values.min()
        )
        full = name if uses[name] == 1 else f"{name} ({unit})"
        field = Field(full, label_of(full), unit, len(rows), bool(is_wide and values.min() > 0))
        rows[:, 5] = np.log(rows[:, 5]) if field.is_logarithmic else rows[:, 5]
        tests = {int(n): _tests(rows[rows[:, 6] == n]) for n in np.unique(rows[:, 6]) if n >= 0}
        known.append(Known(field, tests, stated[name, unit]))
    return known


def interpolated(
    voxels: VoxelModel, known: Known, anisotropy: float | None, reach: float | None
) -> tuple[Values, Values]:
    """Return values and deviations, which are NaN beyond the `reach` of every test."""
    values, deviations = np.full((2, len(voxels)), np.nan, dtype=np.float32)
    for unit, value in known.stated.items():
        values[voxels.units == unit] = value
    for unit, tests in known.tests.items():
        wide = reach or max(_LEAST_REACH, _REACH_SPACINGS * tests.spacing)
        limits = np.array([wide, wide, max(_LEAST_VERTICAL_REACH, _REACH_STEPS * tests.step)])
        kriging, tree = Kriging(tests, anisotropy), KDTree(tests.places / limits)
        for rows, middles, cell in voxels.boxes():
            own = np.flatnonzero(voxels.units[rows] == unit)
            own = own[tree.query(middles[own] / limits, distance_upper_bound=1)[0] < 1]
            if len(own):
                found, doubt = kriging.predict(
                    middles[own], voxels.depths[rows][own].astype(float), cell
                )
                if known.field.is_logarithmic:
                    found, doubt = np.exp(found), np.exp(found) * doubt
                values[rows][own], deviations[rows][own] = found, doubt
    return values, deviations


def _readings(ground: Ground) -> Iterator[tuple[tuple[str, str], Floats]]:
    """Yield rows of hole, x, y, level, depth, value and unit. A refusal is its lower limit."""
    numbers = {unit: number for number, unit in enumerate(ground.units)}
    for number, hole in enumerate((*ground.evidence.holes, *ground.evidence.unlogged)):
        readings = [*readings_in([hole])]
        offsets = offsets_along(hole, [each.measurement.depth for each in readings])
        places = offsets + np.array([hole.x, hole.y, hole.ground_level])
        for each, place, offset in zip(readings, places.tolist(), offsets, strict=True):
            test = each.measurement
            if (
                value := _REFUSAL if test.value is None and test.name == SPT else test.value
            ) is not None:
                row = number, *place, -offset[2], value, numbers.get(each.stratum, -1)
                yield (test.name, test.unit), np.array(row)


def _tests(rows: Floats) -> Tests:
    """Average what a hole has in each half metre, so that a cone does not outvote all else."""
    keys = rows[:, 0] * 1e6 + np.floor(rows[:, 4] / _AVERAGED_OVER_M)
    groups = np.unique(keys, return_inverse=True)[1]
    means = np.column_stack([np.bincount(groups, each) / np.bincount(groups) for each in rows.T])
    holes = means[np.unique(means[:, 0], return_index=True)[1], 1:3]
    steps = np.diff(means[:, 4])[np.diff(means[:, 0]) == 0]
    return Tests(
        means[:, 1:4], means[:, 4], means[:, 5], _spacing(holes), _median(steps.tolist(), 1.5)
    )


def _spacing(holes: Floats) -> float:
    apart = nearest(holes, holes, 3)[0][:, -1].tolist() if len(holes) > 1 else []
    return max(_LEAST_SPACING, _median(apart, _LONE_SPACING))


def _median(values: Sequence[float], otherwise: float) -> float:
    return max(float(np.median(values)), _AVERAGED_OVER_M) if values else otherwise
