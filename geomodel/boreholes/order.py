"""The order of units from top to bottom, as the logs show it."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from geomodel.boreholes.records import Borehole


def infer_order(holes: Sequence[Borehole]) -> list[str]:
    """Return the units, uppermost first, in an order that few logs contradict.

    Each hole votes on every pair of its units by their mean depths. Starting from the order of
    mean depth over the site, units are moved one at a time while that overrules fewer votes.
    """
    depths = [_mean_depths([hole]) for hole in holes]
    overall = _mean_depths(holes)
    units = sorted(overall, key=lambda unit: (overall[unit], unit))
    index = {unit: number for number, unit in enumerate(units)}
    lead = np.zeros((len(units), len(units)))
    for of_hole in depths:
        for upper, lower in combinations(sorted(of_hole, key=of_hole.__getitem__), 2):
            lead[index[upper], index[lower]] += 1
            lead[index[lower], index[upper]] -= 1

    order = list(range(len(units)))
    improved = True
    while improved:
        improved = False
        for unit in list(order):
            rest = [other for other in order if other != unit]
            overruled = np.concatenate([[0], np.cumsum(lead[unit, rest])])
            best = int(np.argmin(overruled))
            if overruled[best] < overruled[order.index(unit)]:
                order, improved = [*rest[:best], unit, *rest[best:]], True
    return [units[number] for number in order]


def completed_order(given: Sequence[str], holes: Sequence[Borehole]) -> list[str]:
    """Return the logged units: those that are `given` in that order, and the rest as inferred."""
    inferred = infer_order(holes)
    listed = iter([unit for unit in given if unit in inferred])
    return [next(listed) if unit in given else unit for unit in inferred]


def _mean_depths(holes: Sequence[Borehole]) -> dict[str, float]:
    moments: dict[str, float] = {}
    lengths: dict[str, float] = {}
    for interval in (interval for hole in holes for interval in hole.intervals):
        if interval.unit is not None:
            length = interval.base - interval.top
            middle = (interval.top + interval.base) / 2
            moments[interval.unit] = moments.get(interval.unit, 0) + length * middle
            lengths[interval.unit] = lengths.get(interval.unit, 0) + length
    return {unit: moments[unit] / lengths[unit] for unit in moments}
