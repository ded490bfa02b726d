"""The loops of a shell's faces. An edge is divided once, so the faces on its two sides meet."""

import math

import numpy as np

from geomodel.core.arrays import Floats, lengths
from geomodel.ifc.meshing.axes import Triple
from geomodel.ifc.meshing.curves import CONICS, conic_between, curve_points
from geomodel.ifc.meshing.scale import Scale, Unsupported
from geomodel.ifc.schema import Entity

_MOST_MISS_M = 0.001


class Topology:
    """Numbers the points of one shell as its loops are read."""

    def __init__(self, scale: Scale) -> None:
        self._scale = scale
        self._numbers: dict[Triple, int] = {}
        self._vertices: dict[int, Triple] = {}
        self._edges: dict[int, list[int]] = {}

    @property
    def vertices(self) -> Floats:
        return np.array(list(self._numbers), dtype=np.float64).reshape(-1, 3)

    def loop(self, bound: Entity) -> list[int]:
        """Return the points of an IfcFaceBound, in the order that it asks for."""
        loop, numbers = bound.get_argument(0), self._numbers
        if (kind := loop.is_a()) == "IfcPolyLoop":
            points = loop.get_argument(0)
            found = [numbers.setdefault(p.get_argument(0), len(numbers)) for p in points]
        elif kind == "IfcEdgeLoop":
            found = self._edge_loop(loop)
        else:
            raise Unsupported(kind)
        return found if bound.get_argument(1) else found[::-1]

    def _edge_loop(self, loop: Entity) -> list[int]:
        found: list[int] = []
        for oriented in loop.get_argument(0):
            edge = oriented.get_argument(2)
            if (run := self._edges.get(key := edge.id())) is None:
                numbers = self._numbers
                run = self._edges[key] = [
                    numbers.setdefault(p, len(numbers)) for p in self._edge(edge)
                ]
            run = run if oriented.get_argument(3) else run[::-1]
            if found and found.pop() != run[0]:
                raise Unsupported("the edges of a loop do not join")
            found += run
        return found[:-1]

    def _vertex(self, vertex: Entity) -> Triple:
        if (point := self._vertices.get(key := vertex.id())) is None:
            point = self._vertices[key] = vertex.get_argument(0).get_argument(0)
        return point

    def _edge(self, edge: Entity) -> list[Triple]:
        start, end = self._vertex(edge.get_argument(0)), self._vertex(edge.get_argument(1))
        if edge.is_a() == "IfcEdge":
            return [start, end]
        curve, forward = edge.get_argument(2), edge.get_argument(3)
        # The vertices bound the edge, so a curve's own trimming says nothing but its direction.
        while (kind := curve.is_a()) in ("IfcTrimmedCurve", "IfcSurfaceCurve"):
            basis = curve.get_argument(0)
            if basis.is_a() == "IfcLine":
                return [start, end]
            forward = forward == (kind == "IfcSurfaceCurve" or curve.get_argument(3))
            curve = basis
        if kind == "IfcLine" or (kind == "IfcPolyline" and len(curve.get_argument(0)) == 2):
            return [start, end]
        if kind in CONICS:
            points = conic_between(curve, (np.array(start), np.array(end)), forward, self._scale)
        else:
            points = curve_points(curve, self._scale)[:: 1 if forward else -1]
            points = _between(points, start, end, self._scale)
        return [start, *map(tuple, points[1:-1].tolist()), end]


def _between(points: Floats, start: Triple, end: Triple, scale: Scale) -> Floats:
    """Return the stretch of a curve from one point on it to another."""
    reach = _MOST_MISS_M / scale.metres
    if max(math.dist(points[0], start), math.dist(points[-1], end)) < reach:
        return points
    if max(math.dist(points[-1], start), math.dist(points[0], end)) < reach:
        return points[::-1]
    first, last = _place_on(points, start), _place_on(points, end)
    if first >= last:
        raise Unsupported("an edge runs against its curve")
    places = np.arange(len(points))
    return np.vstack([start, points[(places > first + 0.1) & (places < last - 0.1)], end])


def _place_on(points: Floats, point: Triple) -> float:
    """Return the nearest place on a line of points, counted in its segments."""
    sides, offsets = points[1:] - points[:-1], point - points[:-1]
    shares = ((offsets * sides).sum(axis=1) / (sides * sides).sum(axis=1)).clip(0, 1)
    nearest = int(lengths(offsets - shares[:, None] * sides).argmin())
    return nearest + float(shares[nearest])
