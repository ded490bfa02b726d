"""What can be seen from where. Everything blocks the view, glass too, and there is no ground."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from geomodel.core.arrays import Floats, Ints, lengths
from geomodel.core.mesh import Mesh
from geomodel.core.polygons import plane_axes
from geomodel.core.rays import Rays

LIFT_M = 0.004
"""A point on a face is lifted this far, and so lies inside whatever touches that face."""

_GOLDEN, _MOST_THREADS = (5**0.5 - 1) / 2, 4


def axes(count: int, turn: float = 0.3) -> Floats:
    """Return directions spread evenly over the upper half of the sky."""
    up = (np.arange(count) + 0.5) / count
    angles, level = 2 * np.pi * _GOLDEN * np.arange(count) + turn, np.sqrt(1 - up**2)
    return np.column_stack([level * np.cos(angles), level * np.sin(angles), up])


def samples(mesh: Mesh, count: int) -> tuple[Floats, Floats]:
    """Return points spread evenly by area just off a surface, and its normals there."""
    normals = mesh.face_normals
    areas, numbers = lengths(normals), np.arange(count) + 0.5
    faces = np.searchsorted(areas.cumsum(), numbers / count * areas.sum()).clip(max=len(areas) - 1)
    root, share = np.sqrt(numbers * 0.7548777 % 1), numbers * 0.5698403 % 1
    weights = np.column_stack([1 - root, root * share, root * (1 - share)])
    outward = normals[faces] / areas[faces, None].clip(1e-30)
    points = np.einsum("nc,ncx->nx", weights, mesh.vertices[mesh.faces[faces]])
    return points + LIFT_M * outward, outward


def reaches(meshes: Sequence[Mesh], points: Floats, directions: Floats) -> Floats:
    """Return how far each point sees along each direction, and then against each."""
    whole, found = [Mesh.joined(meshes)], np.full((2, len(directions), len(points)), np.inf)

    def look(number: int) -> None:
        _, lines, ahead = _hits(whole, points, directions[number])
        for way, is_there in enumerate((ahead > 0, ahead < 0)):
            np.minimum.at(found[way, number], lines[is_there], np.abs(ahead[is_there]))

    with ThreadPoolExecutor(min(_MOST_THREADS, os.cpu_count() or 1)) as pool:
        [*pool.map(look, range(len(directions)))]
    return found.reshape(-1, len(points)).T


def outermost(meshes: Sequence[Mesh], points: Floats, direction: Floats) -> Ints:
    """Return the last mesh that a ray from each point passes, or -1."""
    owners, lines, ahead = _hits(meshes, points, direction)
    found, order = np.full(len(points), -1), np.argsort(ahead)
    order = order[ahead[order] > 0]
    found[lines[order]] = owners[order]
    return found


def _hits(meshes: Sequence[Mesh], points: Floats, direction: Floats) -> tuple[Ints, Ints, Floats]:
    turn, origin = np.vstack([plane_axes(direction), direction]).T, points[0]
    turned = (points - origin) @ turn
    rays = Rays([Mesh((mesh.vertices - origin) @ turn, mesh.faces) for mesh in meshes])
    owners, lines, levels, _ = rays.hits(turned[:, :2])
    return owners, lines, levels - turned[lines, 2]
