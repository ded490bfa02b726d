"""The supports as shells, beams and bars. The wall is a shell on its inner face."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from scipy.spatial import KDTree

from geomodel.core.arrays import Floats, Ints, lengths
from geomodel.core.profiles import area_of
from geomodel.core.volume_mesh import Cells, Shape
from geomodel.excavation.beams import SteelWaler
from geomodel.excavation.materials import Material
from geomodel.excavation.members import Member
from geomodel.excavation.mesh.columns import Columns
from geomodel.excavation.mesh.model import MeshPart
from geomodel.excavation.pit import Pit
from geomodel.excavation.sides import Sides, bays
from geomodel.ground.plan import Plan

_PROPS = ("strut", "corner_brace")
_ALONG_THE_WALL = ("crown_beam", "waler")


def heads_of(members: Sequence[Member], sides: Sides) -> Floats:
    """Return where props and anchors meet the wall's face, in plan."""
    found = [_heads(m, sides) for m in members if m.kind.family in (*_PROPS, "anchor")]
    return np.vstack([np.empty((0, 3)), *found])[:, :2]


def levels_of(members: Sequence[Member]) -> list[float]:
    """Return the levels at which the wall needs nodes."""
    families = (*_PROPS, *_ALONG_THE_WALL, "anchor")
    return sorted({float(m.body.axis[0, 2]) for m in members if m.kind.family in families})


def _heads(member: Member, sides: Sides) -> Floats:
    """A prop's axis is carried on through the waler."""
    axis = member.body.axis
    if member.kind.family == "anchor":
        return axis[:1]
    ends, met = axis[[0, -1]], [*member.sides]
    way = (ends[1] - ends[0]) / lengths(ends[1] - ends[0])
    gaps = ((sides.corners[met] - ends[:, :2]) * sides.outward[met]).sum(axis=1)
    return np.asarray(ends + np.outer(gaps / (sides.outward[met] @ way[:2]), way))


class Supports:
    """Adds cells to the nodes of the ground. Its `parts` are numbered from `first_part`."""

    def __init__(
        self, pit: Pit, plan: Plan, nodes: Columns, rim: Ints, size: float, first_part: int
    ) -> None:
        self._pit, self._plan, self._nodes, self._rim, self._size = pit, plan, nodes, rim, size
        self._sides, self._first_part = Sides(pit.excavation.outline), first_part
        self._wall = KDTree(plan.points[rim[:, 0]])
        self._blocks: dict[Shape, list[tuple[Ints, int, int]]] = {}
        self.parts: dict[MeshPart, int] = {}
        self.points = [np.column_stack([plan.points[nodes.columns], nodes.levels])]

    def add(self, wall_faces: Ints) -> dict[str, Cells]:
        moment, material = self._pit.excavation.wall.stiffness
        shell = replace(_part("Wall", material), thickness_m=round((12 * moment) ** (1 / 3), 4))
        self._put("shell", wall_faces, shell, 0)
        for each in self._pit.members:
            name = f"L{each.level} {each.kind.title}" if each.level else each.kind.title
            part = replace(
                _part(name, each.material),
                section=each.body.section,
                lies_flat=isinstance(each.kind, SteelWaler),
            )
            stage = self._pit.stage_of(each.level)
            if each.kind.family in _ALONG_THE_WALL:
                self._put("beam", self._along_wall(each), part, stage)
            elif each.kind.family in _PROPS:
                self._put("beam", self._across(each), part, stage)
            elif each.kind.family == "anchor":
                self._anchor(each, part, stage)
        return {shape: _joined(shape, blocks) for shape, blocks in self._blocks.items()}

    def _put(self, shape: Shape, nodes: Ints, part: MeshPart, stage: int) -> None:
        number = self.parts.setdefault(part, self._first_part + len(self.parts))
        self._blocks.setdefault(shape, []).append((nodes, number, stage))

    def _on_wall(self, points: Floats) -> Ints:
        return self._nodes.nearest(self._rim[self._wall.query(points[:, :2])[1], 0], points[:, 2])

    def _new(self, points: Floats) -> Ints:
        self.points.append(points)
        return sum(map(len, self.points[:-1])) + np.arange(len(points))

    def _along_wall(self, member: Member) -> Ints:
        side = shapely.LineString(self._sides.ends(member.sides[0]))
        middles = shapely.points(self._plan.points[self._rim].mean(axis=1))
        ends = self._rim[shapely.dwithin(side, middles, 1e-5)].ravel()
        return self._nodes.nearest(ends, np.full(len(ends), member.body.axis[0, 2])).reshape(-1, 2)

    def _across(self, member: Member) -> Ints:
        first, last = self._on_wall(_heads(member, self._sides))
        start, end = self.points[0][[first, last]]
        count = max(2, bays(float(lengths(end - start)), self._size))
        is_curved = len(member.body.axis) > 2
        inner = member.body.axis[1:-1] if is_curved else np.linspace(start, end, count + 1)[1:-1]
        return np.array([*pairwise([first, *self._new(inner), last])])

    def _anchor(self, member: Member, part: MeshPart, stage: int) -> None:
        head, bond, tip = member.body.axis
        part = replace(part, area_m2=area_of(member.body.solids[0][0].profile))
        stops = np.linspace(bond, tip, max(2, bays(float(lengths(tip - bond)), self._size)) + 1)
        (on_wall,), is_free = self._on_wall(head[None]), lengths(bond - head) > 0
        nodes = self._new(stops if is_free else stops[1:])
        self._put(
            "bar", np.array([[on_wall, nodes[0]]]), replace(part, name=f"{part.name} free"), stage
        )
        bonded = replace(part, name=f"{part.name} bond", is_embedded=True)
        self._put("bar", np.array([*pairwise(nodes)]), bonded, stage)


def _part(name: str, made_of: Material) -> MeshPart:
    return MeshPart(
        name, made_of.name, made_of.density_kg_m3, made_of.modulus_mpa, made_of.poissons_ratio
    )


def _joined(shape: Shape, blocks: list[tuple[Ints, int, int]]) -> Cells:
    nodes, parts, stages = zip(*blocks, strict=True)
    counts = [*map(len, nodes)]
    return Cells(shape, np.vstack(nodes), np.repeat(parts, counts), np.repeat(stages, counts))
