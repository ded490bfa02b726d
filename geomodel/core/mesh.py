"""Triangle meshes, and what can be measured on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geomodel.core.arrays import Floats, Ints, Mask, cross, distinct_rows, lengths


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles that run counter-clockwise seen from outside, in metres."""

    vertices: Floats
    faces: Ints

    @classmethod
    def joined(cls, meshes: Sequence["Mesh"]) -> "Mesh":
        """Return the meshes as one, with no vertex merged."""
        if len(meshes) == 1:
            return meshes[0]
        starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes[:-1])])
        return cls(
            np.concatenate([mesh.vertices for mesh in meshes]),
            np.concatenate([m.faces + start for m, start in zip(meshes, starts, strict=True)]),
        )

    @property
    def bounds(self) -> Floats:
        """The lowest and the highest corner."""
        return np.array([self.vertices.min(axis=0), self.vertices.max(axis=0)])

    @property
    def edges(self) -> Ints:
        """The start and end vertex of each side of each face, three rows per face."""
        return self.faces[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)

    @property
    def face_normals(self) -> Floats:
        """Each face's outward direction, twice as long as the face's area."""
        a, b, c = self.vertices[self.faces.T]
        return cross(b - a, c - a)

    @property
    def area(self) -> float:
        return float(lengths(self.face_normals).sum() / 2)

    @cached_property
    def volume(self) -> float:
        """The enclosed volume, negative if inside out. Means nothing unless the mesh is closed."""
        # Measured from a nearby point, since map coordinates would cancel away the digits.
        arms = self.vertices[self.faces[:, 0]] - self.vertices[0]
        return float((arms * self.face_normals).sum() / 6)

    @cached_property
    def is_closed(self) -> bool:
        """Whether every edge is walked as often one way as the other."""
        start, end = self.edges.T
        size = len(self.vertices)
        return np.array_equal(np.sort(start * size + end), np.sort(end * size + start))

    def transformed(self, matrix: Floats) -> "Mesh":
        """Return the mesh under a 4 by 4 matrix, still facing outward if that mirrors it."""
        moved = Mesh(self.vertices @ matrix[:3, :3].T + matrix[:3, 3], self.faces)
        return moved.flipped() if _determinant(matrix) < 0 else moved

    def flipped(self) -> "Mesh":
        return Mesh(self.vertices, self.faces[:, ::-1])

    def compacted(self) -> "Mesh":
        """Return the mesh without the vertices that no face uses."""
        used = np.zeros(len(self.vertices), dtype=bool)
        used[self.faces] = True
        return self if used.all() else Mesh(self.vertices[used], (used.cumsum() - 1)[self.faces])

    def divided(self, longest: float, most_faces: int = 500_000) -> "Mesh":
        """Return the same surface with every longer edge halved until none is."""
        corners = self.vertices[self.faces]
        while len(corners) < most_faces:
            sides = lengths(corners[:, [1, 2, 0]] - corners)
            if not (is_long := sides.max(axis=1) > longest).any():
                break
            order = (sides[is_long].argmax(axis=1)[:, None] + np.arange(3)) % 3
            a, b, c = np.take_along_axis(corners[is_long], order[:, :, None], 1).transpose(1, 0, 2)
            halves = np.stack([a, (a + b) / 2, c], axis=1), np.stack([(a + b) / 2, b, c], axis=1)
            corners = np.concatenate([corners[~is_long], *halves])
        if len(corners) == len(self.faces):
            return self
        return Mesh(corners.reshape(-1, 3), np.arange(corners.size // 3).reshape(-1, 3)).welded()

    def welded(self, tolerance: float = 1e-6) -> "Mesh":
        """Return the mesh with coincident vertices merged, less the faces that this collapses."""
        cells = np.round(self.vertices / tolerance).astype(np.int64)
        first, merged = distinct_rows(cells)
        faces = merged[self.faces]
        return Mesh(self.vertices[first], faces[has_three_corners(faces)])


def has_three_corners(faces: Ints) -> Mask:
    a, b, c = faces.T
    return np.asarray((a != b) & (b != c) & (c != a))


def is_rigid(matrix: Floats) -> bool:
    """Whether a 4 by 4 matrix only moves and turns."""
    # Of all matrices that keep volume, rotations have the least sum of squares.
    turn = matrix[:3, :3].ravel()
    return bool(abs(_determinant(matrix) - 1) < 1e-9 and turn @ turn < 3 + 1e-11)


def _determinant(matrix: Floats) -> float:
    (a, b, c, _), (d, e, f, _), (g, h, i, _), _ = matrix.tolist()
    return float(a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g))
