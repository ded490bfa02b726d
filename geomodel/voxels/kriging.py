"""Simple kriging of one property inside one unit, around its trend with depth.

The correlation is (1 - nugget) exp(-h), where h is the distance in ranges, of which the vertical
one is the shorter. Of a few ranges and nuggets, those are taken that make the tests most likely.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.linalg import solve_triangular
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from geomodel.core.arrays import Floats, Ints, ranges

_NEIGHBOURS = 24
_GROUP, _GROUPS_AT_ONCE = 32, 1000
_FITTED_ON = 150
_FEWEST = 8
# In spacings of the holes, in metres, and as a share of the variance.
_RANGES, _VERTICAL_RANGES, _NUGGETS = (1.5, 0.5, 5), (3, 1, 10), (0.3, 0.05, 0.6)


@dataclass(frozen=True, slots=True, eq=False)
class Tests:
    """`spacing` is the usual way from one hole to the next, and `step` from one test down."""

    places: Floats
    depths: Floats
    values: Floats
    spacing: float
    step: float


class Kriging:
    def __init__(self, tests: Tests, anisotropy: float | None) -> None:
        self._tests, self._origin = tests, tests.places[0]
        self._trend = _trend(tests.depths, tests.values)
        self._places = tests.places - self._origin
        self._residuals = tests.values - self._expected(tests.depths)
        # Squeezed so that the neighbours of a point come from several holes.
        self._tile = np.array([tests.spacing / 3, tests.spacing / 3, 1.5 * tests.step])
        self._tree = KDTree(self._places / self._tile)
        wide = [tests.spacing * each for each in _RANGES]
        pairs = (
            [(r, r / anisotropy) for r in wide] if anisotropy else product(wide, _VERTICAL_RANGES)
        )
        choices = [(np.array([r, r, v]), n) for (r, v), n in product(pairs, _NUGGETS)]
        fits = [self._fit(*each) for each in choices[: 1 if len(tests.values) < _FEWEST else None]]
        best = int(np.argmin([cost for cost, _ in fits]))
        (self._ranges, self._nugget), self._sill = choices[best], fits[best][1]

    def predict(self, places: Floats, depths: Floats, cell: Floats) -> tuple[Floats, Floats]:
        """Return values within those tested, and their deviations. Near points share neighbours."""
        places, found = places - self._origin, np.empty((2, len(places)))
        groups = _groups(np.floor(places / np.maximum(self._tile, 2 * cell)).astype(np.int64))
        for start in range(0, len(groups), _GROUPS_AT_ONCE):
            rows = groups[start : start + _GROUPS_AT_ONCE]
            found[:, rows] = self._solved(places[rows])
        tested = self._tests.values
        values = (found[0] + self._expected(depths)).clip(tested.min(), tested.max())
        # The mean of a few tests is itself in doubt, and a single one says nothing of the scatter.
        variance = self._sill * (1 + 1 / len(tested)) if len(tested) > 1 else np.nan
        return values, np.sqrt(variance * found[1].clip(0))

    def _expected(self, depths: Floats) -> Floats:
        tested = self._tests.depths
        return np.asarray(np.polyval(self._trend, depths.clip(tested.min(), tested.max())))

    def _fit(self, reaches: Floats, nugget: float) -> tuple[float, float]:
        """Return the negative log-likelihood of the tests around the middle one, and their sill."""
        count = min(_FITTED_ON, len(self._places))
        rows = np.ravel(self._tree.query(np.median(self._tree.data, axis=0), count)[1])
        scaled = self._places[rows] / reaches
        root = np.linalg.cholesky(
            (1 - nugget) * np.exp(-cdist(scaled, scaled)) + nugget * np.eye(count)
        )
        sill = (solve_triangular(root, self._residuals[rows], lower=True) ** 2).sum() / max(
            count - 1, 1
        )
        return count * np.log(sill + 1e-30) / 2 + np.log(root.diagonal()).sum(), float(sill)

    def _solved(self, places: Floats) -> Floats:
        """Take groups of points, and return their residuals and their shares of the variance."""
        count, middles = min(_NEIGHBOURS, len(self._places)), places.mean(axis=1, keepdims=True)
        rows = self._tree.query(middles[:, 0] / self._tile, count)[1].reshape(len(places), count)
        known, sought = ((each - middles) / self._ranges for each in (self._places[rows], places))
        inverses = np.linalg.inv(self._correlations(known, known) + self._nugget * np.eye(count))
        towards = self._correlations(sought, known)
        weights = towards @ inverses
        residuals = np.einsum("gpn,gn->gp", weights, self._residuals[rows])
        return np.array([residuals, 1 - np.einsum("gpn,gpn->gp", weights, towards)])

    def _correlations(self, one: Floats, other: Floats) -> Floats:
        squares = (one**2).sum(axis=2)[:, :, None] + (other**2).sum(axis=2)[:, None]
        squares -= 2 * one @ other.transpose(0, 2, 1)
        return np.asarray((1 - self._nugget) * np.exp(-np.sqrt(np.abs(squares))))


def _trend(depths: Floats, values: Floats) -> Floats:
    """Return a line, whose slope is held back by as much as it is in doubt."""
    offsets, slope = depths - depths.mean(), 0.0
    if len(values) >= _FEWEST and (spread := offsets @ offsets) > 0:
        slope = offsets @ values / spread
        slope *= slope**2 / (slope**2 + np.var(values - slope * offsets) / spread * 4 + 1e-300)
    return np.array([slope, values.mean() - slope * depths.mean()])


def _groups(tiles: Ints) -> Ints:
    """Return rows of points that are in one tile. A short row repeats its last."""
    tiles = tiles - tiles.min(axis=0)
    keys = np.ravel_multi_index(tuple(tiles.T), tiles.max(axis=0) + 1)
    order = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    stops = np.append(starts[1:], len(keys))
    tile, part = ranges(0 * starts, -(-(stops - starts) // _GROUP))
    rows = (starts[tile] + _GROUP * part)[:, None] + np.arange(_GROUP)
    return np.asarray(order[np.minimum(rows, stops[tile, None] - 1)])
