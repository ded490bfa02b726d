"""How much of each element is in the open, by casting rays from its surface."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from geomodel.core import sight
from geomodel.core.arrays import Floats, Mask
from geomodel.core.facilities import DOORS, FURNITURE, SLABS, WALLS, WINDOWS
from geomodel.core.mesh import Mesh
from geomodel.core.rays import Rays
from geomodel.core.scene import Element

_AXES, _MOST_POINTS, _FEWEST_EACH = 14, 30_000, 4
_POINTS_EACH = (
    dict.fromkeys(WALLS | SLABS, 48)
    | dict.fromkeys(DOORS | WINDOWS, 24)
    | dict.fromkeys(FURNITURE, 6)
)
_ROOM_M, _INDOOR_POINTS, _STRAYS = 1.0, 400, 4


@dataclass(frozen=True, slots=True)
class Exposure:
    """Shares of its surface, of what of that faces up and down, and of what looks into a room.

    The flags say whether a room lies anywhere under it, and over it. Without any, both are true.
    """

    outside: float
    above: float
    below: float
    in_rooms: float
    is_over_rooms: bool
    is_under_rooms: bool


@dataclass(frozen=True, slots=True, eq=False)
class Survey:
    """`indoors` has points in the air from which the outside cannot be seen."""

    exposures: list[Exposure]
    indoors: Floats


def survey(elements: Sequence[Element], meshes: Sequence[Mesh]) -> Survey:
    wanted = np.array([_POINTS_EACH.get(each.ifc_class, 16) for each in elements])
    counts = (wanted * min(1, _MOST_POINTS / wanted.sum())).astype(int).clip(_FEWEST_EACH)
    points, normals = map(np.vstack, zip(*map(sight.samples, meshes, counts.tolist()), strict=True))
    owners, directions = np.repeat(np.arange(len(meshes)), counts), sight.axes(_AXES)
    solid = [
        m for e, m in zip(elements, meshes, strict=True) if e.ifc_class not in FURNITURE
    ] or meshes
    reaches = sight.reaches(solid, points, directions)
    is_outside = np.isinf(reaches.max(axis=1))
    is_in_room = ~is_outside & ((reaches > _ROOM_M).sum(axis=1) > _AXES / 2)

    def share(of: Mask, among: Mask | bool = True) -> list[float]:
        whole = np.bincount(owners, np.ones(len(owners)) * among)
        return list((np.bincount(owners, of & among) / whole.clip(1)).tolist())

    sides = [share(is_outside, way * normals[:, 2] > 0.2) for way in (1, -1)]
    rows = np.flatnonzero(is_in_room)
    ways = np.vstack([directions, -directions])[reaches[rows].argmax(axis=1)]
    indoors = points[rows] + ways * reaches[rows].max(axis=1)[:, None] / 2
    passed, lines, levels, _ = Rays(meshes).hits(indoors[:, :2])
    least = _STRAYS if len(rows) > _STRAYS * 5 else -1
    flags = [
        (np.bincount(passed, way * (levels - indoors[lines, 2]) > 0, len(meshes)) > least).tolist()
        for way in (1, -1)
    ]
    exposures = [*map(Exposure, share(is_outside), *sides, share(is_in_room), *flags)]
    return Survey(exposures, indoors[:: len(rows) // _INDOOR_POINTS + 1])
