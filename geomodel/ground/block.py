"""The shape of a model: beds that fill a block, and the inclusions that are cut out of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from geomodel.core.arrays import Floats, Ints
from geomodel.core.mesh import Mesh
from geomodel.ground.plan import Located, Plan
from geomodel.ground.solids import solid_between

Kind = Literal["bed", "lens", "boulder", "cavity"]


@dataclass(frozen=True, slots=True, eq=False)
class Body:
    """A prism over each of some triangles. `tops` and `bases` have the levels of their corners.

    An inclusion lies wholly inside the bed `host`, and was met in `holes`.
    """

    unit: str
    kind: Kind
    triangles: Ints
    tops: Floats
    bases: Floats
    host: int | None = None
    holes: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Crossed:
    """Where a body is met under some of a set of points, and its levels there."""

    body: int
    points: Ints
    tops: Floats
    bases: Floats


@dataclass(frozen=True, eq=False)
class Block:
    """`levels` has a row for the ground, each contact and the base, and `beds` the unit of each."""

    plan: Plan
    levels: Floats
    beds: tuple[str, ...]
    inclusions: tuple[Body, ...] = ()

    @cached_property
    def bodies(self) -> tuple[Body, ...]:
        """The beds from the top down, some of which may be empty, and then the inclusions."""
        beds = []
        for unit, top, base in zip(self.beds, self.levels[:-1], self.levels[1:], strict=True):
            present = np.flatnonzero((top > base)[self.plan.triangles].any(axis=1))
            corners = self.plan.triangles[present]
            beds.append(Body(unit, "bed", present, top[corners], base[corners]))
        return (*beds, *self.inclusions)

    @cached_property
    def volumes(self) -> Floats:
        areas = self.plan.areas
        gross = [(b.tops - b.bases).mean(axis=1) @ areas[b.triangles] for b in self.bodies]
        return self.net(np.array(gross))

    def net(self, gross: Floats) -> Floats:
        """Take each inclusion's amount off that of its host."""
        hosts = np.array([each.host for each in self.inclusions], dtype=np.int64)
        return gross - np.bincount(hosts, gross[len(self.beds) :], len(gross))

    def crossed(self, at: Located) -> Iterator[Crossed]:
        """Yield each bed, under all the points, and then each inclusion that is under any."""
        levels, everywhere = at.values(self.levels), np.arange(len(at.triangles))
        for bed in range(len(self.beds)):
            yield Crossed(bed, everywhere, levels[bed], levels[bed + 1])
        order = np.argsort(at.triangles, kind="stable")
        owners, triangles = self._prisms
        for number in np.unique(owners[np.isin(triangles, at.triangles)]).tolist():
            body = self.bodies[number]
            span = np.searchsorted(at.triangles, body.triangles[[0, -1]] + [0, 1], sorter=order)
            points = order[span[0] : span[1]]
            points = np.sort(points[np.isin(at.triangles[points], body.triangles)])
            prisms, weights = body.triangles.searchsorted(at.triangles[points]), at.weights[points]
            tops, bases = ((each[prisms] * weights).sum(axis=1) for each in (body.tops, body.bases))
            yield Crossed(number, points, tops, bases)

    @cached_property
    def shells(self) -> tuple[Mesh | None, ...]:
        """The outside of each body that is not empty."""
        return tuple(self._shell(body) if len(body.triangles) else None for body in self.bodies)

    @cached_property
    def solids(self) -> tuple[Mesh | None, ...]:
        """The same, with a hollow for each inclusion."""
        parts = [[shell] if shell else [] for shell in self.shells]
        for body, shell in zip(self.bodies, self.shells, strict=True):
            if shell and body.host is not None:
                parts[body.host].append(shell.flipped())
        return tuple(Mesh.joined(each) if each else None for each in parts)

    def _shell(self, body: Body) -> Mesh:
        nodes, corners = np.unique(self.plan.triangles[body.triangles], return_inverse=True)
        top, base = np.empty((2, len(nodes)))
        top[corners], base[corners] = body.tops, body.bases
        return solid_between(self.plan.points[nodes], corners, top, base)

    @cached_property
    def _prisms(self) -> tuple[Ints, Ints]:
        """The body and the triangle of every prism of an inclusion."""
        triangles = [each.triangles for each in self.inclusions]
        owners = np.repeat(np.arange(len(self.beds), len(self.bodies)), [*map(len, triangles)] or 0)
        return owners, np.concatenate([np.empty(0, dtype=np.int64), *triangles])
