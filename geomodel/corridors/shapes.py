"""A corridor: a cross-section that stands upright along an alignment."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, cast, get_args

import numpy as np
from numpy.typing import ArrayLike

from geomodel.core.arrays import Floats
from geomodel.core.errors import InvalidOption
from geomodel.core.mesh import Mesh
from geomodel.core.shapes import loft

Shape = Literal["circle", "rectangle", "horseshoe", "cutting"]

_STRIPS = 32
_LONGEST = 500_000
_STEEPEST = 2.0


@dataclass(frozen=True, slots=True)
class Profile:
    """The alignment runs through a circle's centre, and along the middle of any other's floor.

    A horseshoe has upright walls under a round arch. A cutting is open to the ground, and its sides
    run `side_slope` metres out for each metre up. `rise` lifts the section off the alignment.
    """

    shape: Shape
    width: float
    height: float | None = None
    side_slope: float = 0.0
    rise: float = 0.0

    def __post_init__(self) -> None:
        if self.shape not in get_args(Shape):
            raise InvalidOption(
                f"'{self.shape}' is no section. Choose of {', '.join(get_args(Shape))}."
            )
        sizes = (self.width, self.height or 0) if self.has_height else (self.width,)
        if not all(0.05 <= size <= 500 for size in sizes):
            what = "a width and a height" if self.has_height else "a width"
            raise InvalidOption(f"A {self.shape} needs {what} of 0.05 to 500 m.")
        if not (0 <= self.side_slope <= 20 and abs(self.rise) <= 500):
            raise InvalidOption("Give a side slope of 0 to 20, and a rise of up to 500 m.")

    @property
    def has_height(self) -> bool:
        return self.shape in ("rectangle", "horseshoe")

    def limits(self, offsets: Floats) -> tuple[Floats, Floats]:
        """Return its floor and its roof, so far to either side of the alignment."""
        half, height, flat = self.width / 2, self.height or 0, np.zeros(len(offsets))
        arch = np.sqrt((1 - (offsets / half) ** 2).clip(0))
        if self.shape == "circle":
            return -half * arch, half * arch
        if self.shape == "cutting":
            return (np.abs(offsets) - half).clip(0) / (self.side_slope or 1), flat + np.inf
        return flat, height - (1 - arch) * min(height, half) * (self.shape == "horseshoe")

    def strips(self, deepest: float) -> tuple[Floats, Floats]:
        """Return the middles and widths of upright strips. A circle's sum to its very area."""
        half, steps = self.width / 2, (np.arange(_STRIPS) + 0.5) / _STRIPS
        if self.shape == "circle":
            angles = np.pi * (steps - 0.5)
            return half * np.sin(angles), half * np.cos(angles) * np.pi / _STRIPS
        edges = np.linspace(-half, half, _STRIPS + 1)
        if self.shape == "horseshoe":
            edges = half * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 2 * _STRIPS + 1))
        elif self.shape == "cutting" and self.side_slope and deepest > 0:
            side = half + self.side_slope * deepest * np.arange(1, 2 * _STRIPS + 1) / (2 * _STRIPS)
            edges = np.concatenate([-side[::-1], edges, side])
        return (edges[1:] + edges[:-1]) / 2, np.diff(edges)


@dataclass(frozen=True, eq=False)
class Alignment:
    """Rows of x, y and level in map metres. Its chainage runs in plan, from `start`.

    One that was read from a plan has NaN for its levels, until `graded` gives it some.
    """

    points: Floats
    name: str = "Corridor"
    start: float = 0.0

    def __post_init__(self) -> None:
        points = np.asarray(self.points, dtype=np.float64).reshape(-1, 3)
        steps = np.hypot(*np.diff(points[:, :2], axis=0).T)
        if not 0.1 < steps.sum() < _LONGEST or np.isinf(points).any():
            raise InvalidOption(f"{self.name}: an alignment must be 0.1 m to 500 km long in plan.")
        if (np.abs(np.diff(points[:, 2])) > _STEEPEST * steps + 0.01).any():
            raise InvalidOption(
                f"{self.name}: it is steeper than {_STEEPEST:g} in 1, as only a shaft is. Check "
                "its levels, and that its points are in order."
            )
        object.__setattr__(self, "points", points[np.append(True, steps > 1e-4)])

    @cached_property
    def distances(self) -> Floats:
        return np.cumsum([0, *np.hypot(*np.diff(self.points[:, :2], axis=0).T)])

    @property
    def length(self) -> float:
        return float(self.distances[-1])

    @property
    def has_levels(self) -> bool:
        return not np.isnan(self.points).any()

    def graded(self, first: float, last: float) -> "Alignment":
        """Return it at one gradient between two levels."""
        levels = np.interp(self.distances, [0, self.length], [first, last])
        return replace(self, points=np.column_stack([self.points[:, :2], levels]))

    def at(self, distances: ArrayLike) -> Floats:
        return np.column_stack(
            [np.interp(np.ravel(distances), self.distances, a) for a in self.points.T]
        )


@dataclass(frozen=True, slots=True, eq=False)
class Corridor:
    alignment: Alignment
    profile: Profile

    def __post_init__(self) -> None:
        if not self.alignment.has_levels:
            raise InvalidOption(
                f"{self.alignment.name}: it has no levels. Give --levels or --depth."
            )

    def frames(self, distances: Floats) -> tuple[Floats, Floats, Floats]:
        """Return where each section is, its way to the right, and how its height is stretched.

        An upright section of a tunnel that climbs is taller than the square one.
        """
        ahead = self.alignment.at(distances + 0.005) - self.alignment.at(distances - 0.005)
        run = np.hypot(*ahead[:, :2].T) + 1e-12
        stretch = np.hypot(1, ahead[:, 2] / run * (self.profile.shape != "cutting"))
        places = self.alignment.at(distances) + np.array([0, 0, self.profile.rise])
        return places, ahead[:, [1, 0]] * [1, -1] / run[:, None], stretch

    def mesh(self, ceiling: float) -> Mesh:
        """Return it as a closed solid. A cutting reaches up to the level `ceiling`."""
        # Sections close to each bend keep its full width on both sides.
        bends, half = self.alignment.distances, self.profile.width / 2
        is_long = np.diff(bends) > 4 * half
        stops = np.sort([*bends, *bends[:-1][is_long] + half, *bends[1:][is_long] - half])
        places, rights, stretch = self.frames(stops)
        if self.profile.shape == "cutting":
            depth = (ceiling - places[:, 2:]).clip(0.01)
            offsets = (half + self.profile.side_slope * depth * [0, 1, 1, 0]) * [-1, -1, 1, 1]
            heights = depth * [0, 1, 1, 0]
        else:
            across = half * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 13))
            across = across[[0, -1]] if self.profile.shape == "rectangle" else across
            floor, roof = self.profile.limits(across)
            ring = np.column_stack([np.append(across, across[::-1]), np.append(roof, floor[::-1])])
            ring = ring[np.abs(ring - np.roll(ring, 1, axis=0)).max(axis=1) > 1e-6]
            offsets, heights = np.tile(ring[:, 0], (len(stops), 1)), stretch[:, None] * ring[:, 1]
        plan = places[:, None, :2] + offsets[:, :, None] * rights[:, None]
        return loft(np.dstack([plan, places[:, 2:] + heights]))


def parse_profile(text: str, rise: float = 0.0) -> Profile:
    """Read "circle:6", "rectangle:10x7", "horseshoe:10x8" or "cutting:12x2"."""
    shape, _, sizes = text.strip().lower().partition(":")
    try:
        width, *more = map(float, sizes.split("x"))
        (other,) = more or [0.0]
        if shape == "circle" and more:
            raise ValueError(text)
    except ValueError:
        raise InvalidOption(
            f"'{text}' is no section. Write circle:DIAMETER, rectangle:WIDTHxHEIGHT, "
            "horseshoe:WIDTHxHEIGHT or cutting:WIDTHxSLOPE."
        ) from None
    more_sizes = {"side_slope" if shape == "cutting" else "height": other}
    return Profile(cast(Shape, shape), width, **more_sizes, rise=rise)
