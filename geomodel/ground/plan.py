"""The triangulation in plan that all of a model's surfaces share."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
import shapely

from geomodel.core.arrays import Floats, Ints, Mask


@dataclass(frozen=True, slots=True, eq=False)
class Located:
    """Points, each by its triangle and the weights of that triangle's `corners`."""

    triangles: Ints
    corners: Ints
    weights: Floats
    is_inside: Mask

    def select(self, rows: Ints) -> "Located":
        return Located(*(getattr(self, each.name)[rows] for each in fields(self)))

    def values(self, at_nodes: Floats) -> Floats:
        """Interpolate what has a last axis of nodes."""
        return np.asarray((at_nodes[..., self.corners] * self.weights).sum(axis=-1))


@dataclass(frozen=True, eq=False)
class Plan:
    """Counter-clockwise triangles between nodes, in map metres."""

    points: Floats
    triangles: Ints

    @cached_property
    def areas(self) -> Floats:
        a, b, c = self.points[self.triangles.T]
        return _twice_area(b - a, c - a) / 2

    @cached_property
    def node_areas(self) -> Floats:
        """A third of each triangle goes to each of its corners."""
        shares = np.bincount(self.triangles.ravel(), self.areas.repeat(3) / 3, len(self.points))
        return np.asarray(shares, dtype=np.float64)

    @cached_property
    def outline(self) -> shapely.Geometry:
        return self.outline_of(slice(None))

    @cached_property
    def polygons(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.polygons(self.points[self.triangles]))

    def outline_of(self, triangles: Mask | Ints | slice) -> shapely.Geometry:
        rim = rim_of(self.triangles[triangles])
        return shapely.build_area(shapely.multilinestrings(self.points[rim]))

    def around(self, nodes: Ints) -> Ints:
        """Return the triangles that have any of these nodes."""
        starts, triangles = self._by_node
        spans = (triangles[starts[node] : starts[node + 1]] for node in nodes.tolist())
        return np.unique(np.concatenate([np.empty(0, dtype=np.int64), *spans]))

    def locate(self, points: Floats) -> Located:
        """A point outside the plan is taken to the nearest point of its edge."""
        spots, triangles = shapely.points(points), np.full(len(points), -1)
        rows, found = self.polygons.query(spots, predicate="intersects")
        triangles[rows] = found
        points, outside = points.copy(), np.flatnonzero(triangles < 0)
        triangles[outside] = self.polygons.nearest(spots[outside])
        ways = shapely.shortest_line(self.polygons.geometries[triangles[outside]], spots[outside])
        points[outside] = shapely.get_coordinates(ways)[::2]
        is_inside = np.ones(len(points), dtype=bool)
        is_inside[outside] = shapely.length(ways) < 1e-6
        return self.within(triangles, points, is_inside)

    def within(self, triangles: Ints, points: Floats, is_inside: Mask) -> Located:
        corners = self.triangles[triangles]
        arms = self.points[corners] - points[:, None]
        shares = _twice_area(np.roll(arms, -1, axis=1), np.roll(arms, -2, axis=1)).clip(0)
        return Located(triangles, corners, shares / shares.sum(axis=1, keepdims=True), is_inside)

    @cached_property
    def _by_node(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.triangles.ravel(), kind="stable")
        nodes = np.arange(len(self.points) + 1)
        return np.searchsorted(self.triangles.ravel()[order], nodes), order // 3


def edges_of(triangles: Ints) -> Ints:
    return triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)


def rim_of(triangles: Ints) -> Ints:
    """Return the edges that only one of the triangles has, running as that one does."""
    edges = edges_of(triangles)
    keys = edges.min(axis=1) * (int(edges.max(initial=0)) + 1) + edges.max(axis=1)
    _, first, uses = np.unique(keys, return_index=True, return_counts=True)
    return np.asarray(edges[first[uses == 1]])


def _twice_area(one: Floats, other: Floats) -> Floats:
    return np.asarray(one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0])
