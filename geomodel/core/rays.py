"""Where vertical lines are inside closed meshes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from geomodel.core.arrays import Floats, Ints, ranges
from geomodel.core.mesh import Mesh

_PAIRS_AT_ONCE = 50_000
_SLACK = 1e-5


@dataclass(frozen=True, slots=True, eq=False)
class Spans:
    """Each stretch of a line inside a solid, by the numbers of its point and of that solid."""

    points: Ints
    solids: Ints
    tops: Floats
    bases: Floats

    def highest(self, count: int) -> Floats:
        """Return the uppermost level at each of so many points, or NaN."""
        levels = np.full(count, np.nan)
        np.fmax.at(levels, self.points, self.tops)
        return levels


class Rays:
    """Counts the faces that a line passes, so shells may be nested, and may cross each other."""

    def __init__(self, meshes: Sequence[Mesh]) -> None:
        corners = np.concatenate([mesh.vertices[mesh.faces] for mesh in meshes])
        is_seen = np.concatenate([mesh.face_normals[:, 2] != 0 for mesh in meshes])
        self._owners = np.repeat(np.arange(len(meshes)), [len(m.faces) for m in meshes])[is_seen]
        self._corners = np.ascontiguousarray(corners[is_seen].transpose(2, 1, 0))
        self._low, self._high = self._corners[:2].min(axis=1), self._corners[:2].max(axis=1)

    def reach(self, low: Floats, high: Floats) -> Ints:
        """Return the faces that may lie over or under a box in plan."""
        meets = (self._low <= high[:2, None]) & (self._high >= low[:2, None])
        return np.flatnonzero(meets[0] & meets[1])

    def spans(self, points: Floats) -> Spans:
        """Return them by solid, then by point, then from the top down."""
        solids, lines, levels, ways = self.hits(points)
        keys = solids * len(points) + lines
        order = np.lexsort((-levels, keys))
        keys, levels, ways = keys[order], levels[order], ways[order]
        firsts = np.flatnonzero(np.diff(keys, prepend=-1))
        inward = ways.cumsum()
        is_inside = inward > np.repeat((inward - ways)[firsts], np.diff(firsts, append=len(keys)))
        is_inside[firsts - 1] = False
        starts, ends = np.flatnonzero(np.diff(is_inside, prepend=False)).reshape(-1, 2).T
        is_thick = levels[starts] > levels[ends]
        starts, ends = starts[is_thick], ends[is_thick]
        return Spans(lines[order[starts]], solids[order[starts]], levels[starts], levels[ends])

    def hits(self, points: Floats) -> tuple[Ints, Ints, Floats, Ints]:
        """Return the mesh, the point and the level of each face passed, and 1 if it faces up."""
        none = np.empty(0, dtype=np.int64)
        hits = [self._hits(points, *pair) for pair in chain(self._pairs(points), [(none, none)])]
        solids, lines, levels, ways = (np.concatenate(each) for each in zip(*hits, strict=True))
        return solids, lines, levels, ways

    def _pairs(self, points: Floats) -> Iterator[tuple[Ints, Ints]]:
        """Yield faces with the points in their boxes, which are found in sorted bands."""
        if not len(points):
            return
        low, high = points.min(axis=0), points.max(axis=0)
        width, height = high - low + 1e-3
        band = height / np.clip(np.sqrt(len(points) * height / width), 1, 2000)
        keys = (points[:, 1] - low[1]) // band * (width + 1) + (points[:, 0] - low[0])
        order = np.argsort(keys, kind="stable")
        keys, faces = keys[order], self.reach(low, high)
        (west, south), (east, north) = (
            each[:, faces].clip(low[:, None], high[:, None]) - low[:, None]
            for each in (self._low, self._high)
        )
        rows, bands = ranges((south // band).astype(int), (north // band).astype(int) + 1)
        is_large = np.flatnonzero((np.minimum(north - south, east - west) > 2 * band)[rows])
        west, east = west[rows], east[rows]
        across = self._across(faces[rows[is_large]], low[1] + bands[is_large] * band, band) - low[0]
        west[is_large], east[is_large] = across.clip(0, width)
        starts = keys.searchsorted(bands * (width + 1) + west - _SLACK)
        stops = keys.searchsorted(bands * (width + 1) + east + _SLACK)
        batches = np.flatnonzero(np.diff((stops - starts).cumsum() // _PAIRS_AT_ONCE)) + 1
        for batch in np.split(np.arange(len(rows)), batches):
            which, found = ranges(starts[batch], stops[batch])
            yield faces[rows[batch][which]], order[found]

    def _across(self, faces: Ints, south: Floats, height: float) -> Floats:
        """Return how far west and east faces reach in bands, as a slanted one fills no box."""
        x, y = self._corners[0][:, faces], self._corners[1][:, faces] - south
        run, rise = x[[1, 2, 0]] - x, y[[1, 2, 0]] - y
        is_in = (np.minimum(y, y + rise) <= height + _SLACK) & (np.maximum(y, y + rise) >= -_SLACK)
        rise[rise == 0] = 1e-30
        ends = [
            x + run * ((edge - y) / rise).clip(0, 1) for edge in (-2 * _SLACK, height + 2 * _SLACK)
        ]
        west = np.where(is_in, np.minimum(*ends), np.inf).min(axis=0)
        return np.array([west, np.where(is_in, np.maximum(*ends), -np.inf).max(axis=0)])

    def _hits(self, points: Floats, faces: Ints, lines: Ints) -> tuple[Ints, Ints, Floats, Ints]:
        x, y = (self._corners[axis].take(faces, 1) - points[:, axis].take(lines) for axis in (0, 1))
        one, other = [1, 2, 0], [2, 0, 1]
        shares = x[one] * y[other] - y[one] * x[other]
        is_left = shares > 0
        # A line on an edge is moved a hair east, or else north, so that only one face has it.
        side, pair = np.nonzero(shares == 0)
        start, end = ((side + 1) % 3, pair), ((side + 2) % 3, pair)
        is_left[side, pair] = np.where(y[start] == y[end], x[end] > x[start], y[start] > y[end])
        is_hit = (is_left[0] == is_left[1]) & (is_left[1] == is_left[2])
        faces, shares = faces[is_hit], np.abs(shares[:, is_hit]) + 1e-300
        z = self._corners[2][:, faces]
        levels = z[0] + (shares * (z - z[0])).sum(axis=0) / shares.sum(axis=0)
        return self._owners[faces], lines[is_hit], levels, 2 * is_left[0, is_hit] - 1
