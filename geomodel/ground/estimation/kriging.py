"""Kriging of a depth, with the ground level as drift.

The depth is b times the ground level plus a stationary residual. With b = 0 the surface follows
the ground, and with b = 1 it ignores it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from geomodel.core.arrays import Floats
from geomodel.ground.estimation.idw import nearest

_NEIGHBOURS = 16
_AT_ONCE = 4000
_FITTED_ON, _CLUSTERS = 100, 4
_FEWEST = 5
# Ranges in spacings of the holes, nuggets as shares of the variogram there, and whether smooth.
_SHAPES = (
    (30, 0.0, False), (30, 0.3, False), (30, 1.0, False), (3, 0.0, False), (3, 0.3, False),
    (1, 0.0, False), (1, 1.0, False), (5, 0.001, True), (5, 0.1, True), (5, 1.0, True),
)  # fmt: skip
# The nugget is a structure of this range, in spacings, so that the surface meets each hole.
_NUGGET_RANGE = 0.05
_JITTER = 1e-7
# How many metres of relief between neighbours it takes to trust the drift by half.
_DRIFT_PRIOR = 8.0


@dataclass(frozen=True, slots=True)
class Variogram:
    """Exponential, or Matérn of order 3/2 if smooth. Without its nugget it is 1 at `spacing`."""

    spacing: float
    range: float
    nugget: float
    is_smooth: bool

    def __call__(self, distances: Floats) -> Floats:
        lags = distances / self.spacing
        value = self._shape(lags / self.range) / self._shape(np.array(1 / self.range))
        return value + self.nugget * lags / (lags + _NUGGET_RANGE) if self.nugget else value

    def _shape(self, lags: Floats) -> Floats:
        return np.asarray(1 - np.exp(-lags) * (1 + lags if self.is_smooth else 1))


@dataclass(frozen=True, slots=True, eq=False)
class Kriging:
    """`scale` is the root of the variogram's sill, in metres, and `drift` is b."""

    positions: Floats
    residuals: Floats
    variogram: Variogram
    scale: float
    drift: float

    def predict(self, points: Floats, ground: Floats) -> tuple[Floats, Floats]:
        """Return the depth at each point, and its standard deviation."""
        blocks = [self._block(points[n : n + _AT_ONCE]) for n in range(0, len(points), _AT_ONCE)]
        residuals, variances = np.concatenate(blocks, axis=1)
        return residuals + self.drift * ground, self.scale * np.sqrt(variances.clip(0))

    def _block(self, points: Floats) -> Floats:
        distances, rows = nearest(self.positions, points, _NEIGHBOURS)
        used, local = np.unique(rows, return_inverse=True)
        if len(used) ** 2 < rows.size * _NEIGHBOURS:
            table = self.variogram(cdist(self.positions[used], self.positions[used]))
            between = table[local[:, :, None], local[:, None, :]]
        else:
            spots = self.positions[rows] @ [1, 1j]
            between = self.variogram(np.abs(spots[:, :, None] - spots[:, None, :]))
        wanted = np.column_stack([self.variogram(distances), np.ones(len(points))])
        weights = np.linalg.solve(_bordered(between), wanted[:, :, None])[:, :, 0]
        return np.array(
            [(weights[:, :-1] * self.residuals[rows]).sum(1), (weights * wanted).sum(1)]
        )


def fit_kriging(positions: Floats, ground: Floats, depths: Floats) -> Kriging:
    """Choose the variogram and drift under which the depths are most likely, singly and jointly."""
    spacing = max(1.0, float(np.median(nearest(positions, positions[:2000], 4)[0][:, -1])))
    if len(positions) < _FEWEST:
        scale = max(float(depths.std()), 0.2 * float(depths.mean()))
        return Kriging(positions, depths, Variogram(spacing, *_SHAPES[0]), scale, 0.0)
    rows = np.arange(len(positions))
    if len(rows) > _FITTED_ON:
        seeds = positions[np.linspace(0, len(rows) - 1, _CLUSTERS).astype(int)]
        rows = np.unique(nearest(positions, seeds, _FITTED_ON // _CLUSTERS)[1])
    distances = cdist(positions[rows], positions[rows])
    variograms = [Variogram(spacing, *shape) for shape in _SHAPES]
    inverses = np.asarray(np.linalg.inv(_bordered(np.array([v(distances) for v in variograms]))))
    # Dubrule (1983): the inverse of the system has each point's error and variance when left out.
    precisions = np.sqrt(np.abs(np.einsum("vii->vi", inverses)[:, :-1]))
    of_depth, of_ground = (inverses[:, :-1, :-1] @ v[rows] / precisions for v in (depths, ground))
    scales = np.zeros(len(variograms))
    # The second pass holds the drift back by as much as the first left unexplained.
    for _ in range(2):
        caution = _DRIFT_PRIOR * scales**2 + 1e-9
        drifts = ((of_depth * of_ground).sum(1) / ((of_ground**2).sum(1) + caution)).clip(0, 1)
        scales = np.sqrt(((of_depth - drifts[:, None] * of_ground) ** 2).mean(axis=1))
    misfits = np.log(scales + 1e-6) - np.log(precisions).mean(axis=1)
    # Twin holes predict each other under any variogram, however wild it is between the pairs.
    misfits += _joint_misfits(inverses, depths[rows] - drifts[:, None] * ground[rows])
    best = int(np.argmin(misfits))
    residuals = depths - drifts[best] * ground
    return Kriging(positions, residuals, variograms[best], scales[best], drifts[best])


def _joint_misfits(inverses: Floats, residuals: Floats) -> Floats:
    """Return minus the restricted log likelihood per hole, for each system at its best sill."""
    centred, freedom = residuals - residuals.mean(axis=1, keepdims=True), residuals.shape[1] - 1
    sills = np.abs(np.einsum("vi,vij,vj->v", centred, inverses[:, :-1, :-1], centred)) / freedom
    return np.asarray((np.log(sills + 1e-12) - np.linalg.slogdet(inverses)[1] / freedom) / 2)


def _bordered(between: Floats) -> Floats:
    """Return the systems of ordinary kriging, which holes at one spot leave solvable."""
    size = between.shape[-1]
    systems = np.ones((len(between), size + 1, size + 1))
    systems[:, :size, :size] = between
    systems[:, range(size + 1), range(size + 1)] = [-_JITTER] * size + [0]
    return systems
