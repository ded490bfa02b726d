"""A mesh's flat faces as polygons. Every vertex on their edges is kept, so they still meet."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from geomodel.core.arrays import Ints, components, lengths
from geomodel.core.mesh import Mesh
from geomodel.core.polygons import vector_area

_Corner = TypeVar("_Corner")

_PARALLEL, _FLAT_M = 1 - 1e-7, 5e-5


@dataclass(frozen=True, slots=True, eq=False)
class Facet:
    """`rings` are its outline and then its holes, as vertices. `faces` are its triangles."""

    rings: list[list[int]]
    faces: Ints


def facets_of(mesh: Mesh) -> Iterator[Facet]:
    normals, edges = mesh.face_normals, mesh.edges
    normals = normals / lengths(normals).clip(1e-30)[:, None]
    keys = np.sort(edges, axis=1) @ [len(mesh.vertices), 1]
    order = np.argsort(keys, kind="stable")
    is_shared = np.diff(keys[order]) == 0
    one, other = order[:-1][is_shared], order[1:][is_shared]
    is_inner = (normals[one // 3] * normals[other // 3]).sum(axis=1) > _PARALLEL
    is_inner &= edges[one, 0] == edges[other, 1]
    labels = components(len(mesh.faces), one[is_inner] // 3, other[is_inner] // 3)
    is_rim = np.ones(len(edges), dtype=bool)
    is_rim[one[is_inner]] = is_rim[other[is_inner]] = False
    away = (mesh.vertices[mesh.faces] - mesh.vertices[mesh.faces[labels, :1]]) * normals[
        labels, None
    ]
    is_bent = np.bincount(labels, np.abs(away.sum(axis=2)).max(axis=1) > _FLAT_M, len(labels)) > 0
    corners, rims = mesh.faces.tolist(), is_rim.reshape(-1, 3).tolist()
    by_facet = np.argsort(labels, kind="stable")
    for faces in (
        np.split(by_facet, np.flatnonzero(np.diff(labels[by_facet])) + 1) if corners else ()
    ):
        sides = [
            (corners[face][side], corners[face][side - 2])
            for face in faces.tolist()
            for side in range(3)
            if rims[face][side]
        ]
        onward = dict(sides)
        # An outline that touches itself is no valid polygon.
        if (
            sides
            and len(onward) == len(sides)
            and not is_bent[faces[0]]
            and (rings := _rings(onward))
        ):
            if len(rings) > 1:
                rings.sort(key=lambda ring: -vector_area(mesh.vertices[ring]) @ normals[faces[0]])
            yield Facet(rings, faces)
        else:
            yield from (Facet([corners[face]], np.array([face])) for face in faces)


def open_ring(corners: list[_Corner]) -> list[_Corner]:
    """Return rounded corners without repeats, or none if rounding has made a line of them."""
    kept = [each for number, each in enumerate(corners) if each != corners[number - 1]]
    return kept if len({*kept}) > 2 else []


def _rings(onward: dict[int, int]) -> list[list[int]]:
    """Return nothing unless the sides chain into closed rings."""
    rings = []
    while onward:
        start, vertex = onward.popitem()
        rings.append(ring := [start])
        while vertex != start:
            if vertex not in onward:
                return []
            ring.append(vertex)
            vertex = onward.pop(vertex)
    return rings
