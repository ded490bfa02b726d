"""Linear interpolation over a triangulated irregular network."""

import numpy as np
import shapely
from scipy.spatial import Delaunay

from geomodel.core.arrays import Floats

# Points closer than this to one line have no triangles worth the name.
_THINNEST = 1e-3


def interpolate(known: Floats, values: Floats, wanted: Floats) -> Floats:
    """Return `values`, a row per `known` plan point, at the `wanted` points.

    Outside the known points' hull a value is that of the nearest point on the hull, so nothing
    is extrapolated. Values at one spot are averaged. One point, or points in a line, will do.
    """
    origin = known.mean(axis=0)
    known, values = _merge_coincident(known - origin, values)
    wanted = wanted - origin
    axes = np.linalg.eigh(known.T @ known).eigenvectors
    if np.ptp(known @ axes[:, 0]) < _THINNEST:
        along = known @ axes[:, 1]
        return _along_line(along, values, wanted @ axes[:, 1])

    network = Delaunay(known)
    triangles = network.find_simplex(wanted)
    inside = triangles >= 0
    result = np.empty((len(wanted), values.shape[1]))
    affine = network.transform[triangles[inside]]
    weights = np.einsum("nij,nj->ni", affine[:, :2], wanted[inside] - affine[:, 2])
    weights = np.column_stack([weights, 1 - weights.sum(axis=1)])
    result[inside] = np.einsum("ni,nij->nj", weights, values[network.simplices[triangles[inside]]])
    result[~inside] = _on_hull(network, values, wanted[~inside])
    return result


def _merge_coincident(points: Floats, values: Floats) -> tuple[Floats, Floats]:
    cells = np.round(points / _THINNEST)
    _, first, spot = np.unique(cells, axis=0, return_index=True, return_inverse=True)
    sums = np.zeros((len(first), values.shape[1]))
    np.add.at(sums, spot.ravel(), values)
    return points[first], sums / np.bincount(spot.ravel())[:, None]


def _along_line(known: Floats, values: Floats, wanted: Floats) -> Floats:
    order = np.argsort(known)
    return np.column_stack([np.interp(wanted, known[order], column[order]) for column in values.T])


def _on_hull(network: Delaunay, values: Floats, wanted: Floats) -> Floats:
    edges = network.convex_hull
    lines = shapely.linestrings(network.points[edges])
    nearest = edges[shapely.STRtree(lines).nearest(shapely.points(wanted))]
    start, end = network.points[nearest.T]
    share = ((wanted - start) * (end - start)).sum(axis=1) / ((end - start) ** 2).sum(axis=1)
    share = np.clip(share, 0, 1)[:, None]
    return np.asarray(values[nearest[:, 0]] * (1 - share) + values[nearest[:, 1]] * share)
