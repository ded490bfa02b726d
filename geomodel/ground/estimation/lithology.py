"""A vote of the nearby logs on the unit at each depth, for ground that is no stack of layers."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.ndimage import gaussian_filter1d

from geomodel.core.arrays import Floats, Ints
from geomodel.ground.estimation import idw
from geomodel.ground.estimation.stations import NO_UNIT, Stations

_CELLS = 64
_STEPS = 2048
_VOTERS = 24
_BLUR_CELLS = 2.0
# Ground that is shallower than about this, in metres, follows the surface whatever its level.
_DRAPED = 2.0
_VALUES_AT_ONCE = 1_000_000


class Vote:
    """Each log votes twice, by inverse distance: at equal depth, and at equal level.

    The voters at a depth are the nearest holes that go about so deep. Farther from a hole, the
    result is blurred more along the vertical, since its contacts are less likely to be just there.
    """

    def __init__(self, stations: Stations, unit_count: int) -> None:
        self._stations, self._unit_count = stations, unit_count
        ends = np.sort(stations.ends)
        self._step = ends[-1] / _STEPS
        depths = np.linspace(0, ends[-1], _STEPS + 1)
        reached = 1 - np.searchsorted(ends, depths) / len(ends)
        # Cells are thin near the surface, and where many holes reach.
        density = np.sqrt(reached / (depths + 0.3)).cumsum()
        self.edges = np.interp(np.linspace(density[0], density[-1], _CELLS + 1), density, depths)
        self.middles = (self.edges[1:] + self.edges[:-1]) / 2
        self._worth = np.diff(self.edges) * np.interp(self.middles, depths, reached)

    def shares(self, points: Floats, ground: Floats) -> Floats:
        """Return the share of each unit in each cell under each point. All are 0 if none votes."""
        size, stations = self._unit_count + 1, self._stations
        votes = np.zeros((len(points), _CELLS, size))
        for voters, cells in self._tiers():
            weights, rows = idw.weights_of(stations.positions[voters], points, _VOTERS)
            rows, depths = voters[rows], self.middles[cells]
            places = np.arange(len(points) * len(depths)).reshape(len(points), 1, -1) * size
            rise = (stations.ground[rows] - ground[:, None])[:, :, None]
            each = np.broadcast_to(weights[:, :, None], (*rows.shape, len(depths))).ravel()
            for sought in (depths, depths + rise * (depths / (depths + _DRAPED))):
                steps = (sought / self._step + 1).clip(0, _STEPS + 1).astype(np.int64)
                units = self._columns.ravel().take(rows[:, :, None] * (_STEPS + 2) + steps)
                counted = np.bincount((places + units).ravel(), each, places.size * size)
                votes[:, cells] += counted.reshape(len(points), -1, size)
        sharp = _normalised(votes[:, :, :-1])
        blurred = _normalised(gaussian_filter1d(sharp, _BLUR_CELLS, axis=1, mode="nearest"))
        distances = idw.nearest(stations.positions, points, 4)[0] + 1e-6
        remoteness = (3 * distances[:, 0] / distances[:, -1]).clip(0, 1)[:, None, None]
        return np.asarray(sharp + remoteness * (blurred - sharp))

    def contacts(self, points: Floats, ground: Floats, sequence: Ints, hint: Floats) -> Floats:
        """Return the depths at which the beds of a sequence agree best with the vote.

        `hint` has other estimates of them, and settles what the vote leaves open.
        """
        step = max(1, _VALUES_AT_ONCE // (_CELLS * max(_VOTERS, self._unit_count)))
        blocks = (slice(start, start + step) for start in range(0, len(points), step))
        return np.vstack(
            [self._best(self.shares(points[b], ground[b])[:, :, sequence], hint[b]) for b in blocks]
        )

    def _best(self, shares: Floats, hint: Floats) -> Floats:
        count, _, beds = shares.shape
        rows, edges = np.arange(count), np.arange(_CELLS + 1)
        hinted = (self.middles[:, None] > hint[:, None, :]).sum(axis=2)
        scores = (shares + 1e-3 * (hinted[:, :, None] == np.arange(beds))) * self._worth[:, None]
        sums = np.pad(scores.cumsum(axis=1), ((0, 0), (1, 0), (0, 0)))
        best, sources = sums[:, :, 0], []
        for bed in range(1, beds):
            starts = best - sums[:, :, bed]
            record = np.maximum.accumulate(starts, axis=1)
            sources.append(np.maximum.accumulate((starts >= record - 1e-12) * edges, axis=1))
            best = record + sums[:, :, bed]
        found = np.full((count, beds), _CELLS)
        for contact in reversed(range(beds - 1)):
            found[:, contact] = sources[contact][rows, found[:, contact + 1]]
        depths = self._between_cells(shares, found[:, :-1])
        # Within a cell, the vote knows no better than the hint.
        cells_off = np.abs(hint - depths) / np.interp(depths, self.middles, np.diff(self.edges))
        is_inner = (found[:, :-1] > 0) & (found[:, :-1] < _CELLS)
        return np.asarray(depths + (hint - depths) * (2 - 2 * cells_off).clip(0, 1) * is_inner)

    def _between_cells(self, shares: Floats, edges: Ints) -> Floats:
        """Move each contact from a cell's edge to where the two units' shares are equal."""
        rows, cells = np.arange(len(edges))[:, None], edges.clip(1, _CELLS - 1)
        upper = (edges[:, None, :] < edges[:, :, None]).sum(axis=2)
        lower = (edges[:, None, :] <= edges[:, :, None]).sum(axis=2)
        over, under = (shares[rows, c, upper] - shares[rows, c, lower] for c in (cells - 1, cells))
        crosses = (cells == edges) & (over > 0) & (under < 0)
        share = over / np.where(crosses, over - under, 1)
        crossing = self.middles[cells - 1] + share * np.diff(self.middles)[cells - 1]
        return np.where(crosses, crossing, self.edges[edges])

    def _tiers(self) -> Iterator[tuple[Ints, slice]]:
        """Yield ever fewer and deeper holes, each with the cells that they vote on."""
        ends = self._stations.ends
        voters, start = np.argsort(ends, kind="stable"), 0
        while start < _CELLS:
            half = len(voters) // 2
            is_last = len(voters) <= _VOTERS
            stop = _CELLS if is_last else int(np.searchsorted(self.middles, ends[voters[half]]))
            if stop > start:
                yield voters, slice(start, stop)
            voters, start = voters[half:], stop

    @cached_property
    def _columns(self) -> Ints:
        """Each log in equal steps, from one above the ground to one below the deepest end."""
        stations = self._stations
        limits = np.stack([stations.tops, stations.bases], axis=2).reshape(len(stations), -1)
        limits = np.maximum.accumulate(np.round(limits / self._step).astype(np.int64) + 1, axis=1)
        units = np.full((len(stations), limits.shape[1] + 1), self._unit_count, dtype=np.uint8)
        units[:, 1::2] = np.where(stations.units == NO_UNIT, self._unit_count, stations.units)
        lengths = np.diff(limits, axis=1, prepend=0, append=_STEPS + 2)
        return np.repeat(units.ravel(), lengths.ravel())


def _normalised(votes: Floats) -> Floats:
    return np.asarray(votes / (votes.sum(axis=2, keepdims=True) + 1e-300))
