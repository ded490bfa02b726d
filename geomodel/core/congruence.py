"""Finds meshes that are moved and turned copies of each other, so that they can share one shape."""

from dataclasses import dataclass

import numpy as np

from geomodel.core.arrays import Floats, cross, lengths
from geomodel.core.mesh import Mesh

_SAME = 2e-5
_MOST_CANDIDATES = 8


@dataclass(frozen=True, slots=True, eq=False)
class Pose:
    """A `key` that copies of a mesh share, and a `frame` that moves and turns with it."""

    key: int
    frame: Floats


def pose_of(mesh: Mesh) -> Pose | None:
    """Return a mesh's pose, unless it is a mere line. Copies must list their vertices alike."""
    arms = mesh.vertices - mesh.vertices[0]
    reach = lengths(arms)
    if reach.max() == 0:
        return None
    # The first that is far enough, since rounding would decide which is the farthest.
    far = int(np.argmax(reach > 0.7391 * reach.max()))
    x = arms[far] / reach[far]
    normals = cross(x, arms)
    widths = lengths(normals)
    if widths.max() < 1e-6:
        return None
    wide = int(np.argmax(widths > 0.7391 * widths.max()))
    z = normals[wide] / widths[wide]
    frame = np.eye(4)
    frame[:3] = np.array([x, cross(z, x), z, mesh.vertices[0]]).T
    sizes = (round(float(each.mean()) * 1009.7) for each in (reach, widths))
    return Pose(hash((len(arms), len(mesh.faces), far, wide, *sizes)), frame)


class ShapeLibrary:
    """Keeps the first of each set of copies."""

    def __init__(self) -> None:
        self._shapes: dict[int, list[tuple[Mesh, Floats]]] = {}

    def share(self, mesh: Mesh, pose: Pose | None) -> tuple[Mesh, Floats | None]:
        """Return the shape to use for a mesh and, if that is another, the matrix that places it."""
        if pose is None:
            return mesh, None
        known = self._shapes.setdefault(pose.key, [])
        for shape, to_own_frame in known[-_MOST_CANDIDATES:]:
            matrix = pose.frame @ to_own_frame
            moved = shape.vertices @ matrix[:3, :3].T + matrix[:3, 3]
            # Flat faces may be divided differently in each copy, so areas stand in for faces.
            if (
                moved.shape == mesh.vertices.shape
                and np.abs(moved - mesh.vertices).max() < _SAME
                and _cover_alike(shape, mesh)
            ):
                return shape, matrix
        known.append((mesh, np.asarray(np.linalg.inv(pose.frame), dtype=np.float64)))
        return mesh, None


def _cover_alike(one: Mesh, other: Mesh) -> bool:
    return np.array_equal(one.faces, other.faces) or (
        one.is_closed
        and other.is_closed
        and np.allclose([one.area, one.volume], [other.area, other.volume], rtol=1e-5, atol=0)
    )
