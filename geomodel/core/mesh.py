"""Triangle meshes, and what can be measured on them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from geomodel.core.arrays import Floats, Ints


@dataclass(frozen=True, slots=True, eq=False)
class Mesh:
    """Triangles that run counter-clockwise seen from outside, in metres."""

    vertices: Floats
    faces: Ints

    @classmethod
    def joined(cls, meshes: Sequence["Mesh"]) -> "Mesh":
        """Return the meshes as one, with no vertex merged."""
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
        return np.asarray(np.cross(b - a, c - a), dtype=np.float64)

    @property
    def area(self) -> float:
        return float(np.linalg.norm(self.face_normals, axis=1).sum() / 2)

    @property
    def volume(self) -> float:
        """The enclosed volume, negative if inside out. Means nothing unless the mesh is closed."""
        # Measured from a nearby point, since map coordinates would cancel away the digits.
        arms = self.vertices[self.faces[:, 0]] - self.vertices[0]
        return float((arms * self.face_normals).sum() / 6)

    @property
    def is_closed(self) -> bool:
        """Whether every edge is walked as often one way as the other."""
        start, end = self.edges.T
        size = len(self.vertices)
        return np.array_equal(np.sort(start * size + end), np.sort(end * size + start))

    def transformed(self, matrix: Floats) -> "Mesh":
        """Return the mesh under a 4 by 4 matrix, still facing outward if that mirrors it."""
        moved = Mesh(self.vertices @ matrix[:3, :3].T + matrix[:3, 3], self.faces)
        return moved.flipped() if np.linalg.det(matrix[:3, :3]) < 0 else moved

    def flipped(self) -> "Mesh":
        return Mesh(self.vertices, self.faces[:, ::-1])

    def compacted(self) -> "Mesh":
        """Return the mesh without the vertices that no face uses."""
        used, faces = np.unique(self.faces, return_inverse=True)
        return Mesh(self.vertices[used], faces.reshape(-1, 3))

    def welded(self, tolerance: float = 1e-6) -> "Mesh":
        """Return the mesh with coincident vertices merged, less the faces that this collapses."""
        cells = np.round(self.vertices / tolerance).astype(np.int64)
        _, first, merged = np.unique(cells, axis=0, return_index=True, return_inverse=True)
        faces = merged.ravel()[self.faces]
        whole = (faces != np.roll(faces, 1, axis=1)).all(axis=1)
        return Mesh(self.vertices[first], faces[whole])
