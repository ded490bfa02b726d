"""Reads each log as a stack of units in the model's order."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from geomodel.boreholes.paths import offsets_along
from geomodel.boreholes.records import Borehole, Interval, plan_positions
from geomodel.core.arrays import Floats, Ints, Mask


@dataclass(frozen=True, slots=True, eq=False)
class Stacks:
    """What the holes say of each contact, a row per hole, in vertical metres below its collar.

    Column k of `contacts` is the base of unit k. It is NaN where the hole ends above that
    contact, which is then known only to be at least as deep as `ends`.
    """

    positions: Floats
    ground: Floats
    contacts: Floats
    ends: Floats

    def select(self, rows: Mask | Ints) -> "Stacks":
        return Stacks(self.positions[rows], self.ground[rows], self.contacts[rows], self.ends[rows])


def coded_intervals(hole: Borehole) -> list[Interval]:
    """Return the intervals that have a unit, with their depths measured vertically."""
    coded = [interval for interval in hole.intervals if interval.unit]
    ends = -offsets_along(hole, [end for i in coded for end in (i.top, i.base)])[:, 2].reshape(
        -1, 2
    )
    return [
        Interval(top, base, i.unit)
        for (top, base), i in zip((ends + 0.0).tolist(), coded, strict=True)
    ]


def in_order(intervals: Sequence[Interval], order: Sequence[str]) -> list[Interval]:
    """Return the greatest length of a log in which no unit lies under a later one."""
    rank = {unit: number for number, unit in enumerate(order)}
    best: list[tuple[float, list[Interval]]] = [(0.0, [])] * len(order)
    for interval in intervals:
        own = rank[interval.unit or ""]
        length, chain = max(best[: own + 1], key=lambda pair: pair[0])
        best[own] = (length + interval.base - interval.top, [*chain, interval])
    return max(best, key=lambda pair: pair[0])[1]


def read_stacks(holes: Sequence[Borehole], order: Sequence[str]) -> Stacks:
    """Return the contacts of holes that each have a coded interval.

    A unit that a hole passes without meeting has no thickness there. Where two units are
    parted by a gap or by intervals out of order, their contact is put halfway.
    """
    rank = {unit: number for number, unit in enumerate(order)}
    contacts = np.full((len(holes), len(order) - 1), np.nan)
    ends = np.zeros(len(holes))
    for row, hole in enumerate(holes):
        above, reached = 0, None
        for interval in in_order(coded_intervals(hole), order):
            own = rank[interval.unit or ""]
            contacts[row, above:own] = 0 if reached is None else (reached + interval.top) / 2
            above, reached = own, max(reached or 0, interval.base)
        ends[row] = reached
    ground = np.array([hole.ground_level for hole in holes], dtype=np.float64)
    return Stacks(plan_positions(list(holes)), ground, contacts, ends)
