"""Logs as vertical columns of ground."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
from scipy.spatial import KDTree

from geomodel.boreholes.paths import is_vertical, offsets_along
from geomodel.boreholes.records import Borehole
from geomodel.core.arrays import Floats, Ints, Mask, components

NO_UNIT = -1
ONE_SPOT = 0.05
"""Points that are closer than this in plan, in metres, have one column between them."""

# A run of one unit: its top, its base, and the unit's number.
_Run = tuple[float, float, int]


@dataclass(frozen=True, slots=True, eq=False)
class Stations:
    """A row for each vertical hole, and for each contact and end of an inclined one.

    The columns of `tops`, `bases` and `units` are runs of one unit, in metres below `ground`.
    Short rows are filled up with empty runs of `NO_UNIT`.
    """

    holes: Ints
    positions: Floats
    ground: Floats
    tops: Floats
    bases: Floats
    units: Ints

    def __len__(self) -> int:
        return len(self.holes)

    def select(self, rows: Mask | Ints) -> "Stations":
        return Stations(*(getattr(self, each.name)[rows] for each in fields(self)))

    @property
    def lengths(self) -> Floats:
        return self.bases - self.tops

    @property
    def ends(self) -> Floats:
        return np.asarray(self.bases.max(axis=1))


def stations_of(
    holes: Sequence[Borehole], units: Sequence[str], ground_at: Callable[[Floats], Floats]
) -> Stations:
    """`ground_at` gives the model's top at rows of x and y. Holes must run downward."""
    numbers = {unit: number for number, unit in enumerate(units)}
    found = [
        (index, place, runs)
        for index, hole in enumerate(holes)
        for place, runs in _columns(hole, _runs(hole, numbers))
    ]
    places = np.array([place for _, place, _ in found])
    table = np.zeros((len(found), max(len(runs) for *_, runs in found), 3))
    table[:, :, 2] = NO_UNIT
    for row, (*_, runs) in enumerate(found):
        table[row, : len(runs)] = runs
    ground = ground_at(places[:, :2])
    depths = np.round(table[:, :, :2] + (ground - places[:, 2])[:, None, None], 6).clip(0)
    depths[table[:, :, 2] == NO_UNIT] = 0
    owners = np.array([index for index, *_ in found])
    codes = np.where(depths[:, :, 1] > depths[:, :, 0], table[:, :, 2], NO_UNIT).astype(np.int64)
    stations = Stations(owners, places[:, :2], ground, depths[:, :, 0], depths[:, :, 1], codes)
    return stations.select(stations.ends > 0)


def whole_logs(stations: Stations) -> tuple[Stations, Ints, Ints]:
    """Return a row for each hole, and the row and the column there of every run of the stations.

    Padding is at column -1. An inclined hole is placed at its middle station.
    """
    _, first, logs, sizes = np.unique(
        stations.holes, return_index=True, return_inverse=True, return_counts=True
    )
    row, run = np.nonzero(stations.units != NO_UNIT)
    units, owners = stations.units[row, run], logs[row]
    goes_on = (np.diff(row) > 0) | (stations.tops[row, run][1:] == stations.bases[row, run][:-1])
    is_second_half = goes_on & (np.diff(owners) == 0) & (np.diff(units) == 0)
    starts = np.flatnonzero(np.append(True, ~is_second_half))
    numbers = np.append(0, np.cumsum(~is_second_half))
    columns = np.full(stations.units.shape, -1)
    columns[row, run] = numbers - numbers[owners.searchsorted(owners)]

    at, shape = (owners[starts], columns[row, run][starts]), (len(first), columns.max() + 1)
    tops, lengths, codes = np.zeros(shape), np.zeros(shape), np.full(shape, NO_UNIT)
    tops[at], codes[at] = stations.tops[row, run][starts], units[starts]
    lengths[at] = np.add.reduceat(stations.lengths[row, run], starts)
    middles = stations.select(first + sizes // 2)
    return replace(middles, tops=tops, bases=tops + lengths, units=codes), logs, columns


def leaders_of(positions: Floats, depths: Floats) -> Ints:
    """Return the row of the deepest hole at the spot of each."""
    pairs = KDTree(positions).query_pairs(0.99 * ONE_SPOT, output_type="ndarray")
    deepest_first = np.argsort(-depths, kind="stable")
    ranks = np.argsort(deepest_first)
    return np.asarray(deepest_first[components(len(depths), *ranks[pairs].T)[ranks]])


def runs_downward(hole: Borehole) -> bool:
    return all(station.inclination_deg >= 5 for station in hole.stations)


def _runs(hole: Borehole, numbers: dict[str, int]) -> list[_Run]:
    """Join what touches and is alike. Of two intervals that overlap, the upper one counts."""
    runs: list[_Run] = []
    for interval in sorted(hole.intervals, key=lambda each: each.top):
        top = max(interval.top, runs[-1][1] if runs else 0)
        if interval.unit and interval.base > top:
            number = numbers[interval.unit]
            if runs and runs[-1][1:] == (top, number):
                top = runs.pop()[0]
            runs.append((top, interval.base, number))
    return runs


def _columns(hole: Borehole, runs: list[_Run]) -> Iterator[tuple[Floats, list[_Run]]]:
    """Yield x, y and the collar's level of each column, with its runs in metres under that."""
    collar = np.array([hole.x, hole.y, hole.ground_level], dtype=np.float64)
    if is_vertical(hole):
        yield from [(collar, runs)] if runs else ()
        return
    along = np.reshape([(top, (top + base) / 2, base) for top, base, _ in runs], -1)
    offsets = offsets_along(hole, along).reshape(-1, 3, 3)
    place, column = collar, list[_Run]()
    for (top, middle, base), (*_, number) in zip(offsets, runs, strict=True):
        for end, half in ((top, (-top[2], -middle[2])), (base, (-middle[2], -base[2]))):
            here = collar + end * [1, 1, 0]
            if np.linalg.norm(here - place) >= ONE_SPOT:
                yield from [(place, column)] if column else ()
                place, column = here, []
            column.append((*half, number))
    yield from [(place, column)] if column else ()
