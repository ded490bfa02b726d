"""Whether two meshes run into each other. Faces that only touch do not."""

import numpy as np

from geomodel.core.arrays import Floats, cross, lengths
from geomodel.core.booleans import overlap
from geomodel.core.mesh import Mesh
from geomodel.core.rays import Rays

_TOUCHING_M = 1e-3
_PAIRS_AT_ONCE = 200_000


def runs_into(one: Mesh, other: Mesh) -> bool:
    """Neither need be closed, but only a closed one can hold the other whole."""
    if not overlap(one.bounds, other.bounds, -_TOUCHING_M):
        return False
    own, others = _near(one, other.bounds), _near(other, one.bounds)
    return (
        _pierces(own, others) or _pierces(others, own) or _holds(other, one) or _holds(one, other)
    )


def _near(mesh: Mesh, box: Floats) -> Floats:
    corners = mesh.vertices[mesh.faces]
    boxes = np.stack([corners.min(axis=1), corners.max(axis=1)], axis=1)
    return np.asarray(corners[overlap(boxes, box, _TOUCHING_M)])


def _pierces(needles: Floats, triangles: Floats) -> bool:
    """Whether an edge of the first passes through one of the second."""
    normals = cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    triangles, normals = (each[lengths(normals) > 1e-12] for each in (triangles, normals))
    normals /= lengths(normals)[:, None]
    starts, ends = needles.reshape(-1, 3), np.roll(needles, -1, axis=1).reshape(-1, 3)
    for first in range(0, len(triangles), step := _PAIRS_AT_ONCE // (len(starts) + 1) + 1):
        corners, ups = triangles[first : first + step], normals[first : first + step]
        before, after = (((p[:, None] - corners[:, 0]) * ups).sum(axis=2) for p in (starts, ends))
        edge, face = np.nonzero(
            (before * after < 0) & (np.minimum(abs(before), abs(after)) > _TOUCHING_M)
        )
        share = before[edge, face] / (before - after)[edge, face]
        arms = corners[face] - (starts[edge] + share[:, None] * (ends - starts)[edge])[:, None]
        turns = (cross(arms, np.roll(arms, -1, axis=1)) * ups[face, None]).sum(axis=2)
        if (turns > 1e-9).all(axis=1).any():
            return True
    return False


def _holds(outer: Mesh, inner: Mesh) -> bool:
    normals = inner.face_normals
    largest = lengths(normals).argmax()
    way_in = -np.sign(inner.volume) * normals[largest] / (lengths(normals[largest]) or 1)
    point = inner.vertices[inner.faces[largest]].mean(axis=0) + 2 * _TOUCHING_M * way_in
    if not overlap(outer.bounds, np.array([point, point])) or not outer.welded().is_closed:
        return False
    spans = Rays([outer]).spans(point[None, :2])
    return bool(((spans.bases < point[2]) & (point[2] < spans.tops)).any())
