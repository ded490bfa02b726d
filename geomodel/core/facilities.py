"""The buildings and bridges of a scene, and what their elements are for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from geomodel.core.ids import stable_global_id
from geomodel.core.scene import Element, Place, Property, Scene, Value

Kind = Literal["building", "bridge", "other"]

WALLS = {"IfcWall", "IfcWallStandardCase", "IfcWallElementedCase", "IfcCurtainWall"}
SLABS = {"IfcSlab", "IfcSlabStandardCase", "IfcSlabElementedCase", "IfcRoof"}
DOORS = {"IfcDoor", "IfcDoorStandardCase"}
WINDOWS = {"IfcWindow", "IfcWindowStandardCase"}
FURNITURE = {"IfcFurnishingElement", "IfcFurniture", "IfcSystemFurnitureElement"}
FRAME = {
    "IfcBeam", "IfcBeamStandardCase", "IfcColumn", "IfcColumnStandardCase", "IfcFooting", "IfcPile",
    "IfcMember", "IfcMemberStandardCase", "IfcCaissonFoundation", "IfcBearing",
}  # fmt: skip
STOREY = "IfcBuildingStorey"
METRES_IN = {"m": 1.0, "mm": 0.001, "cm": 0.01, "dm": 0.1, "km": 1000.0, "ft": 0.3048, "in": 0.0254}
LEVEL_GROUP = "Level of detail"
"""The group of the properties that simplifying adds."""

_FACILITIES = {
    "IfcBuilding",
    "IfcBridge",
    "IfcRoad",
    "IfcRailway",
    "IfcFacility",
    "IfcMarineFacility",
}
_OF_BUILDINGS = DOORS | WINDOWS | {"IfcRoof", "IfcCurtainWall", "IfcStair"}


@dataclass(frozen=True, slots=True, eq=False)
class Facility:
    """What lies in no building, bridge or road is one facility too, whose place is the site."""

    place: Place
    kind: Kind
    elements: Sequence[Element]
    properties: tuple[Property, ...]


def facilities_of(scene: Scene) -> list[Facility]:
    site = Place(stable_global_id(scene.name, "site"), "IfcSite", scene.name)
    members: dict[Place, list[Element]] = {}
    for each in scene.elements:
        holders = (place for place in reversed(each.path) if place.ifc_class in _FACILITIES)
        members.setdefault(next(holders, site), []).append(each)
    facts = {branch.place: branch.properties for branch in scene.tree}
    return [
        Facility(place, _kind(place, own), own, facts.get(place, ()))
        for place, own in members.items()
    ]


def stated(properties: Iterable[Property], name: str) -> Value:
    """Return a value from any set. One's own comes before that of one's assembly."""
    return next((each.value for each in properties if each.name == name), None)


def metres(properties: Iterable[Property], name: str) -> float | None:
    """Return a length from any set, if it is a number in a unit that is known."""
    for each in properties:
        if each.name == name and isinstance(each.value, int | float) and each.unit in METRES_IN:
            return each.value * METRES_IN[each.unit]
    return None


def within(element: Element, ifc_class: str) -> Place | None:
    return next((place for place in reversed(element.path) if place.ifc_class == ifc_class), None)


def _kind(place: Place, elements: Sequence[Element]) -> Kind:
    """Before IFC 4.3, every model had to call itself a building."""
    classes, known = {each.ifc_class for each in elements}, elements[0].attributes.get("facility")
    if place.ifc_class == "IfcBridge" or "IfcBearing" in classes or known == "bridge":
        return "bridge"
    if known:
        return "building" if known == "building" else "other"
    is_housed = place.ifc_class == "IfcSite" and classes & WALLS and classes & _OF_BUILDINGS
    return "building" if place.ifc_class == "IfcBuilding" or is_housed else "other"
