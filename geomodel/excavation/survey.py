"""Quantities, and where each member is in the ground. These are facts of geometry alone."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from geomodel.core.arrays import Floats
from geomodel.core.booleans import overlap
from geomodel.core.contacts import runs_into
from geomodel.core.mesh import Mesh
from geomodel.core.report import Problem, Report, some_of
from geomodel.core.scene import Scene
from geomodel.excavation.members import Member
from geomodel.excavation.pit import Pit, length_of
from geomodel.ground.base import Ground

NO_DESIGN_CHECK = "These are facts of geometry. Lithospan does no design check."

_BOND_STEPS = 100


@dataclass(frozen=True, slots=True)
class Dug:
    stage: int
    floor_depth_m: float
    unit: str
    volume_m3: float


@dataclass(frozen=True, slots=True)
class Quantity:
    """Of one kind of member in one material. `group` is such as "concrete" or "steel"."""

    kind: str
    material: str
    group: str
    count: int
    length_m: float
    volume_m3: float
    mass_kg: float


@dataclass(frozen=True, slots=True)
class Toe:
    """Of a pile or a panel. `embedment_m` is below the floor. Outside the model it has no unit."""

    id: str
    name: str
    level: float
    embedment_m: float
    unit: str | None


@dataclass(frozen=True, slots=True)
class Bond:
    """`lengths_m` has the bonded length in each unit. `outside_m` is in none."""

    id: str
    name: str
    lengths_m: dict[str, float]
    outside_m: float


@dataclass(frozen=True, slots=True)
class Survey:
    soil: tuple[Dug, ...]
    quantities: tuple[Quantity, ...]
    toes: tuple[Toe, ...]
    bonds: tuple[Bond, ...]
    problems: tuple[Problem, ...]


def survey_pit(pit: Pit, structures: Sequence[Scene] = ()) -> Survey:
    """Members are checked for clashes with `structures`. Without ground, there are no strata."""
    report, ground = Report([*pit.problems]), pit.ground
    bonds = check_anchors(pit, report)
    _report_clashes(pit, structures, report)
    soil = tuple(_soil(pit, ground)) if ground else ()
    return Survey(soil, tuple(_quantities(pit)), tuple(_toes(pit)), bonds, tuple(report.problems))


def check_anchors(pit: Pit, report: Report) -> tuple[Bond, ...]:
    """Report those that the ground cannot hold, and return every bond."""
    anchors = [each for each in pit.members if each.kind.family == "anchor"]
    bonds = tuple(_bonds(pit, pit.ground, anchors)) if pit.ground and anchors else ()
    if loose := [each.name for each in bonds if each.outside_m]:
        report.warn(some_of(loose), "Bonded in part outside the ground model.")
    if returning := [each.name for each in anchors if _comes_back(pit, each)]:
        report.warn(some_of(returning), "Runs back into the pit, across a corner that juts in.")
    return bonds


def _soil(pit: Pit, ground: Ground) -> Iterator[Dug]:
    floors = pit.excavation.floors
    totals = [ground.volumes(pit.outline, pit.top_level - depth) for depth in floors]
    cavities = {mass.unit for mass, _ in ground.solids if mass.kind == "cavity"}
    for stage, (before, after) in enumerate(pairwise([dict[str, float](), *totals]), start=1):
        for unit, total in after.items():
            if (volume := round(total - before.get(unit, 0), 3)) > 0 and unit not in cavities:
                yield Dug(stage, floors[stage - 1], unit, volume)


def _quantities(pit: Pit) -> Iterator[Quantity]:
    sums: dict[tuple[str, str, str], Floats] = {}
    for each in pit.members:
        for material, volume in each.volumes.items():
            key = each.kind.title, material.name, material.group
            own = [1, length_of(each), volume, volume * material.density_kg_m3]
            sums[key] = sums.get(key, np.zeros(4)) + own
    for key, (count, length, volume, mass) in ((k, v.tolist()) for k, v in sums.items()):
        yield Quantity(*key, round(count), round(length, 3), round(volume, 4), round(mass, 1))


def _toes(pit: Pit) -> Iterator[Toe]:
    members = [each for each in pit.members if each.kind.family == "wall"]
    toes = pit.placement.to_map(np.array([each.body.axis[-1] for each in members]).reshape(-1, 3))
    # A toe on a contact stands on what is under it.
    units = _units_at(pit.ground, toes - [0, 0, 1e-3])
    floor = pit.top_level - pit.excavation.depth
    for each, level, unit in zip(members, toes[:, 2].tolist(), units, strict=True):
        yield Toe(each.id, each.name, round(level, 3), round(floor - level, 3), unit)


def _bonds(pit: Pit, ground: Ground, anchors: Sequence[Member]) -> Iterator[Bond]:
    _, starts, tips = np.stack([each.body.axis for each in anchors], axis=1)
    shares = (np.arange(_BOND_STEPS) + 0.5) / _BOND_STEPS
    points = starts[:, None] + shares[:, None] * (tips - starts)[:, None]
    units = _units_at(ground, pit.placement.to_map(points.reshape(-1, 3)))
    for n, each in enumerate(anchors):
        step = float(np.linalg.norm(tips[n] - starts[n])) / _BOND_STEPS
        counts = Counter(units[n * _BOND_STEPS : (n + 1) * _BOND_STEPS])
        found = {unit: round(count * step, 2) for unit, count in counts.items() if unit}
        yield Bond(each.id, each.name, found, round(counts[None] * step, 2))


def _units_at(ground: Ground | None, points: Floats) -> list[str | None]:
    if ground is None or not len(points):
        return [None] * len(points)
    names = [*ground.units, None]
    return [names[number] for number in ground.units_at(points).tolist()]


def _comes_back(pit: Pit, anchor: Member) -> bool:
    head, _, tip = anchor.body.axis
    share = min(1.0, (head[2] + pit.excavation.depth) / max(head[2] - tip[2], 1e-9))
    above_floor = shapely.LineString([head[:2], (head + share * (tip - head))[:2]])
    return bool((above_floor & shapely.Polygon(pit.excavation.outline)).length > 0.01)


def _report_clashes(pit: Pit, structures: Sequence[Scene], report: Report) -> None:
    obstacles = [
        (
            f"Crosses the cavity '{mass.name}'.",
            Mesh(pit.placement.from_map(mesh.vertices), mesh.faces),
        )
        for mass, mesh in (pit.ground.solids if pit.ground else ())
        if mass.kind == "cavity"
    ]
    for scene in structures:
        crs = pit.placement.crs if scene.placement.crs else None
        for mesh in (part.mesh for each in scene.elements for part in each.parts):
            vertices = pit.placement.from_map(scene.placement.to_map(mesh.vertices, crs))
            obstacles.append((f"Clashes with {scene.name}.", Mesh(vertices, mesh.faces)))
    if not obstacles:
        return
    supports, found = pit.supports(), dict[str, dict[int, None]]()
    for words, obstacle in obstacles:
        for row in np.flatnonzero(overlap(supports.element_bounds, obstacle.bounds)).tolist():
            if runs_into(supports.elements[row].mesh, obstacle):
                found.setdefault(words, {})[row] = None
    for words, rows in found.items():
        report.warn(", ".join(pit.members[row].name for row in sorted(rows)), words)
