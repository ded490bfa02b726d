"""Checks on tetrahedra that use none of the mesher's own arithmetic."""

import numpy as np
import shapely


def volumes_of(points, tetrahedra):
    corners = points[tetrahedra[:, :4]]
    return np.linalg.det(corners[:, 1:] - corners[:, :1]) / 6


def faces_of(tetrahedra):
    """Each distinct face, and how many tetrahedra have it."""
    faces = np.sort(tetrahedra[:, [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]].reshape(-1, 3))
    size = int(faces.max()) + 1
    _, first, uses = np.unique(faces @ [size**2, size, 1], return_index=True, return_counts=True)
    return faces[first], uses


def assert_conforms(mesh, ground):
    """A face that only one has must be on the ground, the base or the model's edge."""
    tetrahedra = mesh.cells["solid"].nodes
    faces, uses = faces_of(tetrahedra)
    assert volumes_of(mesh.points, tetrahedra).min() > 0
    assert uses.max() == 2
    outer = faces[uses == 1]
    corners = mesh.points[outer]
    areas = np.abs(np.linalg.det(corners[:, 1:, :2] - corners[:, :1, :2])) / 2
    is_upright = areas < 1e-6
    assert shapely.dwithin(
        ground.outline().boundary, shapely.points(corners[is_upright].mean(axis=1)), 0.02
    ).all()
    assert abs(areas.sum() / ground.outline().area - 2) < 1e-3
