"""A scene's buildings and bridges in the terms that CityGML and CityJSON share."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from geomodel.core import facilities as classes
from geomodel.core.facilities import Facility, facilities_of, metres, within
from geomodel.core.scene import Branch, Element, Scene
from geomodel.formats.city.surfaces import Surface, nearest, outer_surfaces, role_of
from geomodel.formats.geology import kind_of

_CARRYING = classes.WALLS | classes.SLABS | classes.FRAME
_SUNK_M = 1.0


@dataclass(frozen=True, slots=True, eq=False)
class Member:
    """An element with its whole shape. `fillings` are the doors and windows in a wall."""

    kind: Literal["ConstructiveElement", "Installation", "Furniture"]
    element: Element
    is_inside: bool
    fillings: list[Element] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Storey:
    """`elevation_m` is above the building's own zero."""

    branch: Branch
    elevation_m: float | None
    height_m: float | None

    @property
    def is_below_ground(self) -> bool:
        return (self.elevation_m or 0) < -_SUNK_M


@dataclass(frozen=True, slots=True, eq=False)
class Construction:
    """At levels 0 and 1 it has only a `block`. Its `storeys` are from the lowest up."""

    facility: Facility
    block: Element | None
    surfaces: Sequence[Surface]
    members: Sequence[Member]
    storeys: Sequence[Storey]
    height_m: float

    @property
    def name(self) -> str:
        """That of its class."""
        return self.facility.kind.title()

    def storeys_on(self, side: str) -> list[Storey]:
        """Return those "Above" or "Below" ground."""
        return [each for each in self.storeys if each.is_below_ground == (side == "Below")]


def constructions_of(scene: Scene) -> tuple[list[Construction], list[Element]]:
    """Return them, and the elements that are neither in one nor ground."""
    built = replace(scene, elements=tuple(each for each in scene.elements if not kind_of(each)))
    found = facilities_of(built)
    rest = [element for each in found if each.kind == "other" for element in each.elements]
    return [_construction(each, scene) for each in found if each.kind != "other"], rest


def _construction(facility: Facility, scene: Scene) -> Construction:
    elements, is_building = facility.elements, facility.kind == "building"
    levels = np.concatenate([each.mesh.bounds[:, 2] for each in elements])
    storeys, height = _storeys(facility, scene) if is_building else [], float(np.ptp(levels))
    if scene.level < 2:
        return Construction(facility, elements[0], (), (), storeys, round(height, 3))
    surfaces = outer_surfaces(elements) if is_building else []
    drawn = {each.element.id for surface in surfaces for each in (surface, *surface.fillings)}
    whole = [each for each in elements if scene.level == 4 or each.id not in drawn]
    return Construction(facility, None, surfaces, _members(whole), storeys, round(height, 3))


def _members(elements: Sequence[Element]) -> list[Member]:
    walls = [each for each in elements if role_of(each) == "wall"]
    fillings = [each for each in elements if walls and role_of(each) in ("door", "window")]
    members = {each.id: _member(each) for each in elements}
    for filling, wall in zip(fillings, nearest(fillings, walls), strict=True):
        members[walls[wall].id].fillings.append(members.pop(filling.id).element)
    return [*members.values()]


def _member(element: Element) -> Member:
    is_inside = element.attributes.get("side") == "internal"
    if element.ifc_class in classes.FURNITURE:
        return Member("Furniture", element, True)
    is_carrying = element.ifc_class in _CARRYING or role_of(element) not in (
        "other",
        "door",
        "window",
    )
    return Member("ConstructiveElement" if is_carrying else "Installation", element, is_inside)


def _storeys(facility: Facility, scene: Scene) -> list[Storey]:
    held = {within(each, classes.STOREY) for each in facility.elements}
    found = [
        Storey(b, metres(b.properties, "Elevation"), metres(b.properties, "Storey height"))
        for b in scene.tree
        if b.place.ifc_class == classes.STOREY
        and (b.parent == facility.place.id or b.place in held)
    ]
    return sorted(found, key=lambda each: each.elevation_m or 0)
