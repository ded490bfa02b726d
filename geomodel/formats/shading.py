"""Vertex normals that keep edges sharp and curved surfaces smooth."""

import numpy as np

from geomodel.core.arrays import Floats, Ints, components, lengths
from geomodel.core.mesh import Mesh

_CREASE_DEG = 32


def split_at_creases(mesh: Mesh) -> tuple[Ints, Ints, Floats]:
    """Give each smooth patch around a vertex a vertex of its own.

    Returns the old vertex of each new one, the faces over the new ones, and their unit normals.
    """
    weighted = mesh.face_normals
    directions = _unit(weighted)
    start, end = mesh.edges.T
    count = len(mesh.vertices)

    # Corner i starts edge i. Find the edge that runs the other way, in the neighbouring face.
    order = np.argsort(start * count + end)
    keys, wanted = (start * count + end)[order], end * count + start
    slots = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    edges = np.flatnonzero(keys[slots] == wanted)
    twins = order[slots[edges]]
    bend = (directions[edges // 3] * directions[twins // 3]).sum(axis=1)
    smooth = bend > np.cos(np.radians(_CREASE_DEG))
    edges, twins = edges[smooth], twins[smooth]

    twin_ends = twins - twins % 3 + (twins + 1) % 3
    roots = components(len(start), edges, twin_ends)
    is_root = roots == np.arange(len(start))
    patch_of_corner = (is_root.cumsum() - 1)[roots]
    normals = [np.bincount(patch_of_corner, np.repeat(axis, 3)) for axis in weighted.T]
    return start[is_root], patch_of_corner.reshape(-1, 3), _unit(np.column_stack(normals))


def _unit(vectors: Floats) -> Floats:
    sizes = lengths(vectors)[:, None]
    return np.where(sizes > 0, vectors / np.where(sizes > 0, sizes, 1), [0.0, 0.0, 1.0])
