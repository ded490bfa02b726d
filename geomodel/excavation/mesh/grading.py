"""Triangles in plan that have the pit's outline for edges, and grow away from it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from scipy.spatial import KDTree

from geomodel.core.arrays import Floats, Mask
from geomodel.excavation.sides import Sides, bays
from geomodel.ground.plan import Plan
from geomodel.ground.triangulation import conforming

_GROWTH = 0.25
_QUARTERS = np.array([[-1, -1], [1, -1], [-1, 1], [1, 1]]) / 4
# A prop that lands this close to another, or to a corner, shares its node.
_SAME_NODE_M = 0.4


@dataclass(frozen=True, slots=True)
class Grading:
    """Elements have `size` in the pit, down to the wall's toe, and at most `largest`."""

    pit: shapely.Polygon
    toe: float
    size: float
    largest: float

    def distances(self, points: Floats) -> Floats:
        return np.asarray(shapely.distance(self.pit, shapely.points(points)))

    def at(self, distances: Floats, levels: Floats | float = 0.0) -> Floats:
        away = np.hypot(distances, np.maximum(self.toe - levels, 0))
        return np.asarray(np.minimum(self.size + _GROWTH * away, self.largest))


class Paving:
    """The nodes of a plan, to which more can be added. `heads` are where props meet the wall."""

    def __init__(
        self, extent: shapely.Geometry, sides: Sides, heads: Floats, grading: Grading
    ) -> None:
        self._extent, self._grading = extent, grading
        rims = shapely.get_rings(shapely.get_parts(extent))
        self._rings = [*map(self._along_rim, rims), _along_wall(sides, heads, grading.size)]
        self._lines = shapely.multilinestrings([*rims, grading.pit.exterior])
        shapely.prepare([extent, self._lines])
        self._inner = np.empty((0, 2))
        self.add(*self._cells())

    def add(self, points: Floats, sizes: Floats) -> int:
        """Take those that crowd no other node or edge, and return how many."""
        is_clear: Mask = shapely.contains_xy(self._extent, *points.T)
        is_clear &= ~shapely.dwithin(self._lines, shapely.points(points), 0.45 * sizes)
        if len(self._inner):
            is_clear &= KDTree(self._inner).query(points)[0] > 0.45 * sizes
        self._inner = np.vstack([self._inner, points[is_clear]])
        return int(is_clear.sum())

    def plan(self) -> Plan:
        whole = conforming(self._inner, self._rings)
        is_inside = shapely.contains_xy(self._extent, *whole.points[whole.triangles].mean(axis=1).T)
        used, triangles = np.unique(whole.triangles[is_inside], return_inverse=True)
        return Plan(whole.points[used], triangles)

    def _sizes(self, points: Floats) -> Floats:
        return self._grading.at(self._grading.distances(points))

    def _along_rim(self, ring: shapely.LinearRing) -> Floats:
        corners, nodes = shapely.get_coordinates(ring), []
        for start, end in pairwise(corners):
            steps = np.linspace(start, end, 65)
            counts = np.linalg.norm(end - start) / 64 / self._sizes((steps[1:] + steps[:-1]) / 2)
            reached = np.cumsum([0, *counts])
            wanted = np.linspace(0, reached[-1], bays(reached[-1], 1), endpoint=False)
            nodes.append(
                start + np.interp(wanted, reached, np.arange(65) / 64)[:, None] * (end - start)
            )
        return np.vstack([*nodes, corners[:1]])

    def _cells(self) -> tuple[Floats, Floats]:
        """Return the middles and the widths of a quadtree's cells."""
        size, (west, south, east, north) = self._grading.size, self._extent.bounds
        width = size * 2 ** np.ceil(np.log2(max(east - west, north - south, size) / size))
        middles, done = np.array([[west, south]]) + width / 2, []
        while len(middles):
            is_fine = width <= 1.4 * self._grading.at(
                (self._grading.distances(middles) - width / 2).clip(0)
            )
            # Rows are staggered, since a square has no best diagonal.
            rows = np.floor((middles[is_fine, 1] - south) / width) % 2 - 0.5
            staggered = middles[is_fine] + np.outer(rows, [width / 2.5, 0])
            done.append(np.column_stack([staggered, np.full(len(rows), width)]))
            middles, width = (middles[~is_fine, None] + width * _QUARTERS).reshape(-1, 2), width / 2
            middles = middles[shapely.dwithin(self._extent, shapely.points(middles), width)]
        cells = np.vstack(done)
        return cells[:, :2], cells[:, 2]


def _along_wall(sides: Sides, heads: Floats, size: float) -> Floats:
    nodes = []
    for start, along, outward, length in zip(
        sides.corners, sides.along, sides.outward, sides.lengths, strict=True
    ):
        stops = [0.0]
        for distance in np.sort((heads[np.abs((heads - start) @ outward) < 1e-3] - start) @ along):
            if stops[-1] + _SAME_NODE_M < distance < length - _SAME_NODE_M:
                stops.append(distance)
        for near, far in pairwise([*stops, length]):
            nodes.append(
                start + np.outer(np.linspace(near, far, bays(far - near, 1.2 * size), False), along)
            )
    return np.vstack([*nodes, sides.corners[:1]])
