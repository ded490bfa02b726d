"""Vertex normals that keep edges sharp and curved surfaces smooth."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from geomodel.core.arrays import Floats, Ints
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
    links = coo_array((np.ones(len(edges)), (edges, twin_ends)), shape=(len(start), len(start)))
    patches, patch_of_corner = connected_components(links, directed=False)
    normals = np.zeros((patches, 3))
    np.add.at(normals, patch_of_corner, np.repeat(weighted, 3, axis=0))
    sources = np.empty(patches, dtype=np.int64)
    sources[patch_of_corner] = start
    return sources, patch_of_corner.reshape(-1, 3).astype(np.int64), _unit(normals)


def _unit(vectors: Floats) -> Floats:
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
    return np.where(lengths > 0, vectors / np.where(lengths > 0, lengths, 1), [0.0, 0.0, 1.0])
