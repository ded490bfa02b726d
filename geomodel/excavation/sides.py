"""A pit's outline as sides that can be offset, with mitred corners."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from geomodel.core.arrays import Floats, following, lengths
from geomodel.core.polygons import signed_area
from geomodel.excavation.parameters import InvalidParameter

_LEAST_TURN_DEG = 16


class Sides:
    """Side n runs from corner n to the next. The corners may run either way round."""

    def __init__(self, outline: Sequence[tuple[float, float]]) -> None:
        self.corners = np.array(outline, dtype=np.float64)
        steps = following(self.corners) - self.corners
        self.lengths = lengths(steps)
        self.along = steps / self.lengths[:, None]
        self.outward = np.sign(signed_area(self.corners)) * self.along[:, ::-1] * [1, -1]
        before, outward_before = np.roll(self.along, 1, axis=0), np.roll(self.outward, 1, axis=0)
        turns = np.arctan2(-(self.along * outward_before).sum(1), (self.along * before).sum(1))
        self.angles_deg = 180 - np.degrees(turns)
        self._mitres = (self.outward + outward_before) / (1 + np.cos(turns))[:, None]

    def __len__(self) -> int:
        return len(self.corners)

    def ring(self, offset: float = 0) -> Floats:
        """Return the corners of the outline so far out, or in if that is negative."""
        return np.asarray(self.corners + offset * self._mitres)

    def polygon(self, offset: float = 0) -> shapely.Polygon:
        return shapely.Polygon(self.ring(offset))

    def ends(self, side: int, offset: float = 0) -> Floats:
        rows = [side, (side + 1) % len(self)]
        ends = self.corners[rows] + offset * self._mitres[rows]
        if (ends[1] - ends[0]) @ self.along[side] <= 0:
            raise InvalidParameter(
                "outline",
                f"Side {side + 1} is too short for a member that reaches {abs(offset):g} m from "
                "it. Lengthen it, or leave out one of its corners.",
            )
        return np.asarray(ends)

    def strip(self, side: int, inner: float, outer: float) -> shapely.Polygon:
        """Return the band between two offsets, which meets the next side's in a mitre."""
        return shapely.Polygon([*self.ends(side, inner), *self.ends(side, outer)[::-1]])

    def divided(self, side: int, offset: float, longest: float) -> Floats:
        """Return the points that part a side into the fewest equal bays, with both ends."""
        start, end = self.ends(side, offset)
        return np.linspace(start, end, bays(float(lengths(end - start)), longest) + 1)

    def runs(self) -> list[list[int]]:
        """Return the sides between true corners. A curve is drawn as many that hardly turn."""
        corners = np.flatnonzero(np.abs(self.angles_deg - 180) >= _LEAST_TURN_DEG).tolist() or [0]
        ends = pairwise([*corners, corners[0] + len(self)])
        return [[side % len(self) for side in range(*each)] for each in ends]

    def spaced(
        self, offset: float, distances: Callable[[float], Floats]
    ) -> Iterator[tuple[Floats, int, float]]:
        """Yield points with their side, and how far along it they are.

        `distances` is given the length of each run, and says where they go in it.
        """
        for run in self.runs():
            starts, ends = np.stack([self.ends(side, offset) for side in run], axis=1)
            reached = np.cumsum([0, *lengths(ends - starts)])
            for distance in distances(float(reached[-1])).tolist():
                n = int(np.searchsorted(reached, distance, "right")) - 1
                yield (
                    starts[n] + (distance - reached[n]) * self.along[run[n]],
                    run[n],
                    distance - reached[n],
                )

    def nearest(self, point: Floats, offset: float = 0) -> int:
        ring = self.ring(offset)
        lines = shapely.linestrings(np.stack([ring, following(ring)], axis=1))
        return int(shapely.distance(lines, shapely.Point(point)).argmin())


def bays(length: float, longest: float) -> int:
    return max(1, int(np.ceil(length / longest - 1e-6)))


def centred(length: float, spacing: float, count: int) -> Floats:
    """Return so many distances at a spacing, with as much left over at each end."""
    return np.asarray(length / 2 + spacing * (np.arange(count) - (count - 1) / 2))
