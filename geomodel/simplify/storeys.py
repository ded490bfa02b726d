"""The heights of storeys, from their walls and floors."""

from collections import Counter
from dataclasses import dataclass

from geomodel.core.facilities import SLABS, STOREY, WALLS, Facility, metres, within
from geomodel.core.scene import Element, Place, Scene

_THICKEST_FLOOR_M, _AGREEMENT_M = 1.0, 0.05


@dataclass(frozen=True, slots=True)
class Storey:
    """`height_m` is its floor and its walls together, and `stated_m` its GrossHeight."""

    place: Place
    height_m: float | None
    stated_m: float | None

    @property
    def disagrees(self) -> bool:
        if self.height_m is None or self.stated_m is None:
            return False
        return abs(self.height_m - self.stated_m) > _AGREEMENT_M


def storeys_of(facility: Facility, scene: Scene) -> list[Storey]:
    members: dict[Place, list[Element]] = {}
    for each in facility.elements:
        if storey := within(each, STOREY):
            members.setdefault(storey, []).append(each)
    return [
        Storey(each.place, _height(members[each.place]), metres(each.properties, "GrossHeight"))
        for each in scene.tree
        if each.place in members
    ]


def _height(elements: list[Element]) -> float | None:
    """Return from the underside of the floor that its walls stand on, to the top of the highest."""
    walls = [e.mesh.bounds[:, 2] for e in elements if e.ifc_class in WALLS]
    if not walls:
        return None
    ((foot, _),) = Counter(round(float(low), 3) for low, _ in walls).most_common(1)
    slabs = (e.mesh.bounds[:, 2] for e in elements if e.ifc_class in SLABS)
    floors = [
        float(low)
        for low, high in slabs
        if high - low < _THICKEST_FLOOR_M and abs(high - foot) < _AGREEMENT_M
    ]
    return round(max(float(high) for _, high in walls) - min(floors, default=foot), 3)
