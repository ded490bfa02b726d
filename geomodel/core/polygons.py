"""Triangles for flat polygons. Every corner is kept, so neighbouring faces still meet."""

from collections import defaultdict
from collections.abc import Sequence

import manifold3d
import numpy as np

from geomodel.core.arrays import Floats, Ints, Mask, cross, following, lengths

Loop = Sequence[int]
Polygon = Sequence[Loop]
"""An outline and its holes, in any order, as indices of vertices."""

_MOST_FAN_CORNERS = 4


class Tangled(ValueError):
    """The loops cross, or a hole lies outside its outline."""


def signed_area(ring: Floats) -> float:
    """Positive if the ring runs counter-clockwise."""
    here = ring - ring[0]
    return float(here[:-1, 0] @ here[1:, 1] - here[:-1, 1] @ here[1:, 0]) / 2


def vector_area(ring: Floats) -> Floats:
    """The normal of a ring in space, as long as the area that it encloses."""
    here = ring - ring[0]
    return np.asarray(cross(here, following(here)).sum(axis=0) / 2)


def plane_axes(normal: Floats) -> Floats:
    """Return two unit rows that, with `normal`, are right-handed."""
    first = cross(np.eye(3)[np.abs(normal).argmin()], normal)
    axes = np.array([first, cross(normal, first)])
    return axes / lengths(axes)[:, None]


def fill_rings(rings: Sequence[Floats]) -> Ints:
    """Triangulate a counter-clockwise outline less its clockwise holes, by index into them all."""
    origin = rings[0][0]
    faces = np.array(manifold3d.triangulate([ring - origin for ring in rings]), dtype=np.int64)
    a, b, c = np.concatenate(rings)[faces.T]
    areas = (b - a)[:, 0] * (c - a)[:, 1] - (b - a)[:, 1] * (c - a)[:, 0]
    if -areas[areas < 0].sum() > 1e-3 * areas.sum():
        raise Tangled("an outline crosses itself")
    return faces


def fill_polygon(vertices: Floats, polygon: Polygon) -> Ints:
    """Return triangles that face the way the largest loop turns."""
    areas = np.array([vector_area(vertices[loop]) for loop in polygon])
    order = np.argsort(-lengths(areas), kind="stable")
    normal = areas[order[0]]
    if lengths(normal) < 1e-9 * np.ptp(vertices[polygon[order[0]]], axis=0).max() ** 2:
        return _fan(np.array([polygon[order[0]]]))
    outline, *holes = (polygon[i] if areas[i] @ normal < 0 else polygon[i][::-1] for i in order)
    loops, axes = [outline[::-1], *holes], plane_axes(normal).T
    corners: Ints = np.concatenate(loops)
    return corners[fill_rings([vertices[loop] @ axes for loop in loops])]


def fill_polygons(vertices: Floats, polygons: Sequence[Polygon]) -> tuple[Ints, Ints]:
    """Return the triangles of many polygons, and the polygon that each came from."""
    simple: defaultdict[int, list[int]] = defaultdict(list)
    others = []
    for number, polygon in enumerate(polygons):
        if len(polygon) == 1 and len(polygon[0]) <= _MOST_FAN_CORNERS:
            simple[len(polygon[0])].append(number)
        elif polygon:
            others.append(number)
    faces, sources = [np.empty((0, 3), np.int64)], [np.empty(0, np.int64)]
    for corners, members in simple.items():
        numbers, loops = np.array(members), np.array([polygons[n][0] for n in members])
        convex = _are_convex(vertices[loops]) if corners > 3 else np.ones(len(loops), dtype=bool)
        others += numbers[~convex].tolist()
        faces.append(_fan(loops[convex]))
        sources.append(np.repeat(numbers[convex], corners - 2))
    for number in others:
        faces.append(fill_polygon(vertices, polygons[number]))
        sources.append(np.full(len(faces[-1]), number))
    return np.concatenate(faces), np.concatenate(sources)


def _are_convex(rings: Floats) -> Mask:
    sides = np.roll(rings, -1, axis=1) - rings
    turns = cross(sides, np.roll(sides, -1, axis=1))
    normals = turns.sum(axis=1, keepdims=True)
    return np.asarray(((turns * normals).sum(axis=2) > 1e-9 * (normals**2).sum(axis=2)).all(axis=1))


def _fan(loops: Ints) -> Ints:
    return loops[:, [(0, n, n + 1) for n in range(1, loops.shape[1] - 1)]].reshape(-1, 3)
