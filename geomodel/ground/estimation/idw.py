"""Inverse distance weighting."""

import numpy as np
from scipy.spatial import KDTree

from geomodel.core.arrays import Floats, Ints

_NEIGHBOURS = 10


def nearest(known: Floats, wanted: Floats, count: int) -> tuple[Floats, Ints]:
    """Return the distances and rows of up to `count` known points, for each wanted one."""
    ranks = np.arange(1, min(count, len(known)) + 1)
    distances, rows = KDTree(known).query(wanted, ranks)
    return distances, rows


def weights_of(known: Floats, wanted: Floats, count: int = _NEIGHBOURS) -> tuple[Floats, Ints]:
    """Return the weights and rows of each wanted point's neighbours.

    A weight is (1/d - 1/R) squared, where R is the distance of the first point that is left
    out. So it falls to nothing as a point leaves the neighbourhood, and a surface has no steps.
    """
    distances, rows = nearest(known, wanted, count + 1)
    inverse = 1 / (distances + 1e-6)
    if len(known) > count:
        inverse -= inverse[:, -1:] * (1 - 1e-6)
    weights = inverse**2
    return weights / weights.sum(axis=1, keepdims=True), rows


def interpolate(known: Floats, values: Floats, wanted: Floats, count: int = _NEIGHBOURS) -> Floats:
    """Return `values`, which has an entry or a row per `known` point, at the `wanted` points."""
    weights, rows = weights_of(known, wanted, count)
    return np.asarray(np.einsum("nk,nk...->n...", weights, values[rows]))
