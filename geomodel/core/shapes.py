"""Simple closed solids."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.mesh import Mesh
from geomodel.core.polygons import fill_rings
from geomodel.core.profiles import Outline, Profile, rings_of


@dataclass(frozen=True, slots=True)
class Sweep:
    """A profile pushed along a straight line.

    Its y points as nearly up as it can. In an upright sweep, its x points the way of `across`.
    """

    profile: Profile
    start: tuple[float, float, float]
    end: tuple[float, float, float]
    across: tuple[float, float] = (1.0, 0.0)

    @classmethod
    def box(cls, x: Sequence[float], y: Sequence[float], z: Sequence[float]) -> "Sweep":
        """Return the box between two values on each axis."""
        return cls(rectangle(x, y), (0, 0, min(z)), (0, 0, max(z)))

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def axes(self) -> Floats:
        """The directions of the outline's x and y and of the line, a row for each."""
        along = np.subtract(self.end, self.start) / self.length
        across = np.cross([0, 0, 1], along) if along[:2].any() else np.append(self.across, 0.0)
        across /= np.linalg.norm(across)
        return np.array([across, np.cross(along, across), along])

    @property
    def matrix(self) -> Floats:
        """What takes the `extruded` profile to its place."""
        return np.vstack([np.column_stack([*self.axes, self.start]), [0, 0, 0, 1]])


def extruded(profile: Profile, length: float, sides: int = 16) -> Mesh:
    """Return the solid that a profile sweeps from z = 0 upward. A circle gets so many sides."""
    rings = rings_of(profile, sides)
    flat, cap = np.vstack(rings), fill_rings(rings)
    count, starts = len(flat), np.cumsum([0, *map(len, rings)])
    here = np.arange(count)
    ahead = np.concatenate([np.roll(ring, -1) for ring in np.split(here, starts[1:-1])])
    faces = [
        np.column_stack([here, ahead, ahead + count]),
        np.column_stack([here, ahead + count, here + count]),
        cap[:, ::-1],
        cap + count,
    ]
    ends = [np.column_stack([flat, np.full(count, level)]) for level in (0.0, length)]
    return Mesh(np.vstack(ends), np.vstack(faces))


def rectangle(x: Sequence[float], y: Sequence[float]) -> Outline:
    return [(min(x), min(y)), (max(x), min(y)), (max(x), max(y)), (min(x), max(y))]


def loft(rings: Floats) -> Mesh:
    """Return the solid through a row of convex rings, each counter-clockwise seen from the next."""
    count, sides, _ = rings.shape
    here = np.arange((count - 1) * sides)
    ahead = here - here % sides + (here + 1) % sides
    fan = np.column_stack([np.zeros(sides - 2, np.int64), range(1, sides - 1), range(2, sides)])
    faces = [
        np.column_stack([here, ahead, ahead + sides]),
        np.column_stack([here, ahead + sides, here + sides]),
        fan[:, ::-1],
        fan + (count - 1) * sides,
    ]
    return Mesh(rings.reshape(-1, 3), np.vstack(faces))


def cylinder(start: Floats, end: Floats, radius: float, sides: int = 16) -> Mesh:
    """Return a capped cylinder around the line from `start` to `end`, which must differ."""
    return tube(np.array([start, end]), radius, sides)


def tube(path: Floats, radius: float, sides: int = 16) -> Mesh:
    """Return a capped tube along a gently bent path. Its sections are all square to its chord."""
    angles = np.linspace(0, 2 * np.pi, sides, endpoint=False)
    axes = Sweep(radius, tuple(path[0]), tuple(path[-1])).axes
    ring = radius * np.column_stack([np.cos(angles), np.sin(angles)]) @ axes[:2]
    return loft(path[:, None] + ring)
