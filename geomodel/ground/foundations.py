"""The strata that a structure's piles and footings pass through, and those that they bear on."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.errors import MissingCrs
from geomodel.core.mesh import Mesh
from geomodel.core.rays import Rays
from geomodel.core.scene import Element, Scene
from geomodel.ground.base import Ground

_CERTAIN = {"IfcPile", "IfcFooting", "IfcDeepFoundation", "IfcCaissonFoundation"}
# Older files call them anything, so the other classes are taken by their names.
CLASSES = _CERTAIN | {
    "IfcSlab",
    "IfcColumn",
    "IfcMember",
    "IfcBeam",
    "IfcBuildingElementProxy",
    "IfcCivilElement",
}
_NAMED = re.compile(
    r"(?<![a-z])(pile|footing|foundation|raft|caisson|baseslab|pieu|semelle|zapata)s?(?![a-z])"
    r"|pilecap|pfahl|fundament|bodenplatte|fundering|heipaal",
    re.I,
)
_SLENDER = 2.5
_UNDER_M = 0.05
_SPOTS = (np.arange(12) + 0.5) / 12
_RUN_PER_STEP_M = 0.05


@dataclass(frozen=True, slots=True)
class Passed:
    """The levels between which a foundation is in a unit, and its length there."""

    unit: str
    top_level: float
    base_level: float
    length_m: float


@dataclass(frozen=True, slots=True)
class Foundation:
    """`bears_on` has each unit's share of its underside, the greatest first.

    The shares fall short of 1 where the underside is above the ground or outside the model.
    `left_below_m` is how far down the first of those units goes on, at least.
    """

    id: str
    name: str
    ifc_class: str
    base_level: float
    passes: tuple[Passed, ...]
    bears_on: dict[str, float]
    left_below_m: float | None


def is_foundation(element: Element) -> bool:
    kinds = (each.value for each in element.properties if each.name == "PredefinedType")
    words = " ".join(map(str, (element.name, element.attributes.get("type", ""), *kinds)))
    return element.ifc_class in _CERTAIN or (
        element.ifc_class in CLASSES and bool(_NAMED.search(words))
    )


def foundations_in(ground: Ground, structure: Scene) -> list[Foundation]:
    """Return each pile and footing of a placed structure."""
    if ground.crs and not structure.placement.crs:
        raise MissingCrs(f"{structure.name} has no position. Give it one with --at or --crs.")
    found = []
    for each in filter(is_foundation, structure.elements):
        vertices = structure.placement.to_map(each.mesh.vertices, ground.crs or None)
        mesh = Mesh(vertices, each.mesh.faces)
        (head, toe), underside = _stance(mesh)
        passes = tuple(_passes(ground, head, toe))
        names = each.id, each.name, each.ifc_class
        found.append(Foundation(*names, round(toe[2], 3), passes, *_bearing(ground, underside)))
    return found


def _stance(mesh: Mesh) -> tuple[Floats, Floats]:
    """Return the ends of its axis, and points on its underside. A pile may be raked."""
    corners, areas = mesh.vertices[mesh.faces], np.linalg.norm(mesh.face_normals, axis=1)
    middle = np.average(corners.mean(axis=1), axis=0, weights=areas)
    # The middles of the sides give the second moments of a triangle exactly.
    arms = ((corners + np.roll(corners, 1, axis=1)) / 2 - middle).reshape(-1, 3)
    spreads, axes = np.linalg.eigh((arms * areas.repeat(3)[:, None]).T @ arms)
    reach, (low, high) = (mesh.vertices - middle) @ axes, mesh.bounds
    if spreads[2] > _SLENDER**2 * spreads[1] and abs(axes[2, 2]) > 0.5:
        ends = middle + np.outer([reach[:, 2].min(), reach[:, 2].max()], axes[:, 2])
        ends = ends[np.argsort(-ends[:, 2])]
        return ends, ends[1:]
    (west, south), (east, north) = low[:2], high[:2]
    spots = np.stack(
        np.meshgrid(west + (east - west) * _SPOTS, south + (north - south) * _SPOTS), 2
    )
    spots = spots.reshape(-1, 2)
    spans, lowest = Rays([mesh]).spans(spots), np.full(len(spots), np.nan)
    np.fmin.at(lowest, spans.points, spans.bases)
    ends = np.array([[*middle[:2], high[2]], [*middle[:2], low[2]]])
    underside = np.column_stack([spots, lowest])[~np.isnan(lowest)]
    return ends, underside if len(underside) else ends[1:]


def _passes(ground: Ground, head: Floats, toe: Floats) -> Iterator[Passed]:
    """A raked pile is taken as a stair of upright steps."""
    count = int(np.hypot(*(toe - head)[:2]) / _RUN_PER_STEP_M) + 1
    stops = np.linspace(head, toe, count + 1)
    spans = ground.rays.spans((stops[1:, :2] + stops[:-1, :2]) / 2)
    tops = np.minimum(spans.tops, stops[spans.points, 2])
    bases = np.maximum(spans.bases, stops[spans.points + 1, 2])
    rows = [row for row in np.argsort(-tops) if tops[row] > bases[row]]
    along = np.linalg.norm(toe - head) / max(head[2] - toe[2], 1e-9)
    for unit, run in groupby(rows, lambda row: ground.solid_units[spans.solids[row]]):
        own = [*run]
        top, base = float(tops[own[0]]), float(bases[own[-1]])
        if top - base > 0.01:
            yield Passed(
                ground.units[unit], *(round(float(v), 3) for v in (top, base, (top - base) * along))
            )


def _bearing(ground: Ground, underside: Floats) -> tuple[dict[str, float], float | None]:
    spans, levels = ground.rays.spans(underside[:, :2]), underside[:, 2] - _UNDER_M
    holds = (spans.bases < levels[spans.points]) & (levels[spans.points] <= spans.tops)
    units = ground.solid_units[spans.solids[holds]]
    counts = Counter(units.tolist()).most_common()
    if not counts:
        return {}, None
    left = (underside[spans.points, 2] - spans.bases)[holds][units == counts[0][0]].min()
    return {ground.units[n]: round(c / len(levels), 3) for n, c in counts}, round(float(left), 2)
