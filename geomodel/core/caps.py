"""The faces that appear where a plane or a box cuts solids."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from geomodel.core.arrays import Floats, Ints
from geomodel.core.mesh import Mesh

_FAR = 1e7
_MOST_PAIRS = 1 << 22


@dataclass(frozen=True, slots=True, eq=False)
class Cap:
    """Triangles of one solid on one side of a box. `normal` points out of the box."""

    owner: int
    normal: Floats
    triangles: Floats


def caps_of(mesh: Mesh, owners: Ints, low: Floats, high: Floats) -> Iterator[Cap]:
    """Yield what closes each solid at the sides of a box, which may be infinite in any direction.

    `owners` has the number of the solid of each face, in rising order.
    """
    for axis, sign in ((axis, sign) for axis in range(3) for sign in (-1, 1)):
        if not np.isfinite(limit := (low if sign < 0 else high)[axis]):
            continue
        order = [(axis + 1) % 3, (axis + 2) % 3, axis]
        window = np.clip([*low[order[:2]], *high[order[:2]]], -_FAR, _FAR)
        points = (mesh.vertices[:, order] - [0, 0, limit]) * [1, 1, sign]
        is_crossed = (points[:, 2] > 0)[mesh.faces].sum(axis=1) % 3 > 0
        numbers, starts = np.unique(owners[is_crossed], return_index=True)
        for owner, faces in zip(numbers, np.split(mesh.faces[is_crossed], starts)[1:], strict=True):
            area = shapely.intersection(enclosed(crossings(points[faces])), shapely.box(*window))
            if area.area and not (axis == 2 and _is_sheet(mesh, owners, owner)):
                flat = shapely.get_coordinates(shapely.constrained_delaunay_triangles(area))
                corners = np.full((len(flat) // 4, 3, 3), limit)
                corners[..., order[:2]] = flat.reshape(-1, 4, 2)[:, :3]
                yield Cap(int(owner), sign * np.eye(3)[axis], corners)


def _is_sheet(mesh: Mesh, owners: Ints, owner: int) -> bool:
    """Whether it mostly faces one way, as a terrain does, whose contours enclose nothing solid."""
    first, last = np.searchsorted(owners, [owner, owner + 1])
    a, b, c = mesh.vertices[mesh.faces[first:last]].transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    return bool(abs(normals[:, 2].sum()) > np.linalg.norm(normals, axis=1).sum() / 2)


def crossings(triangles: Floats) -> Floats:
    """Return the ends of a line for each triangle that passes z = 0. They run around solids."""
    edges = np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=2)
    edges = edges[(edges[:, :, 0, 2] > 0) != (edges[:, :, 1, 2] > 0)]
    # From the same end in both triangles of an edge, so that they get the very same point.
    is_falling = edges[:, :1, 2:] > 0
    one, other = np.where(is_falling, edges, edges[:, ::-1]).transpose(1, 0, 2)
    points = one + (other - one) * (one[:, 2:] / (one[:, 2:] - other[:, 2:]))
    sides = points[:, :2].round(5).reshape(-1, 2, 2)
    return np.where(is_falling[::2], sides, sides[:, ::-1])


def enclosed(sides: Floats) -> shapely.Geometry:
    """Return what the lines wind around. The gap in a frame of four touching bars stays open."""
    lines = shapely.union_all(shapely.linestrings(sides))
    pieces = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
    if len(pieces) < 2:
        return shapely.union_all(pieces)
    inner = shapely.get_coordinates(shapely.point_on_surface(pieces)) @ [1, 1j]
    starts, ends = (sides @ [1, 1j]).T
    blocks = np.array_split(inner[:, None], len(inner) * len(sides) // _MOST_PAIRS + 1)
    angles = [np.angle((ends - each) * np.conj(starts - each)).sum(axis=1) for each in blocks]
    return shapely.union_all(pieces[np.abs(np.concatenate(angles)) > np.pi])
