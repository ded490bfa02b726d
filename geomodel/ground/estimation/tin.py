"""Linear interpolation over a triangulated irregular network."""

import numpy as np
import shapely
from scipy.spatial import Delaunay

from geomodel.core.arrays import Floats, Ints, Mask

# Points closer than this to one line have no triangles worth the name.
_THINNEST = 1e-3
_BLUNTEST_DEG = 150


def interpolate(known: Floats, values: Floats, wanted: Floats) -> Floats:
    """Return `values`, a row per `known` plan point, at the `wanted` points.

    Outside the network a value is that of the nearest point on its rim, so nothing is
    extrapolated. Values at one spot are averaged. One point, or points in a line, will do.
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
    is_sliver, rim = _without_slivers(network)
    inside = (triangles >= 0) & ~is_sliver[triangles]
    result = np.empty((len(wanted), values.shape[1]))
    affine = network.transform[triangles[inside]]
    weights = np.einsum("nij,nj->ni", affine[:, :2], wanted[inside] - affine[:, 2])
    weights = np.column_stack([weights, 1 - weights.sum(axis=1)])
    result[inside] = np.einsum("ni,nij->nj", weights, values[network.simplices[triangles[inside]]])
    result[~inside] = _on_rim(network.points, rim, values, wanted[~inside])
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


def _without_slivers(network: Delaunay) -> tuple[Mask, Ints]:
    """Return which triangles to peel off the hull, and the edges of the rim that is left.

    Along a nearly straight row of points, the hull joins the two ends and passes over all those
    between. Left in, its slivers would carry a hilltop's values right across a valley.
    """
    corners = network.simplices
    opposite = np.sort(np.stack([np.roll(corners, 1, 1), np.roll(corners, -1, 1)], axis=2))
    arms = network.points[opposite] - network.points[corners][:, :, None]
    cosines = arms.prod(axis=2).sum(axis=2) / np.linalg.norm(arms, axis=3).prod(axis=2)
    is_blunt = cosines < np.cos(np.radians(_BLUNTEST_DEG))

    # The extra entry is the outside, which `neighbors` calls -1.
    is_gone = np.append(np.zeros(len(corners), dtype=np.bool_), True)
    while (peeled := (is_blunt & is_gone[network.neighbors]).any(axis=1) & ~is_gone[:-1]).any():
        is_gone[:-1] |= peeled
    bare = {*map(tuple, opposite[is_gone[network.neighbors]].tolist())}
    cut = {*map(tuple, opposite[is_blunt & is_gone[:-1, None]].tolist())}
    return is_gone[:-1], np.array(sorted(bare - cut))


def _on_rim(points: Floats, edges: Ints, values: Floats, wanted: Floats) -> Floats:
    lines = shapely.linestrings(points[edges])
    nearest = edges[shapely.STRtree(lines).nearest(shapely.points(wanted))]
    start, end = points[nearest.T]
    share = ((wanted - start) * (end - start)).sum(axis=1) / ((end - start) ** 2).sum(axis=1)
    share = np.clip(share, 0, 1)[:, None]
    return np.asarray(values[nearest[:, 0]] * (1 - share) + values[nearest[:, 1]] * share)
