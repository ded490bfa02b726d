"""What an IFC element is: its place in the tree, its type, materials and properties."""

import math
from collections.abc import Iterator

from ifcopenshell import entity_instance
from ifcopenshell.util import element as ifc_element

from geomodel.core.scene import Place, Property, Value
from geomodel.ifc.units import Units

_STOREY_CLASSES = ("IfcBuildingStorey", "IfcBridgePart", "IfcRoadPart", "IfcRailwayPart")


def path_of(element: entity_instance) -> tuple[Place, ...]:
    """Return the places and assemblies that hold an element, outermost first."""
    places: list[Place] = []
    seen = {element.id()}
    parent = ifc_element.get_parent(element)
    while parent is not None and parent.id() not in seen and not parent.is_a("IfcProject"):
        seen.add(parent.id())
        places.append(Place(parent.GlobalId or "", parent.is_a(), parent.Name or ""))
        parent = ifc_element.get_parent(parent)
    return tuple(reversed(places))


def attributes_of(element: entity_instance, path: tuple[Place, ...]) -> dict[str, str]:
    """Return the element's storey or part, its type's name and its materials."""
    storeys = [place.name for place in path if place.ifc_class in _STOREY_CLASSES]
    element_type = ifc_element.get_type(element)
    materials = [m.Name for m in ifc_element.get_materials(element) if m is not None and m.Name]
    return {
        "storey": storeys[-1] if storeys else "",
        "type": (element_type.Name if element_type else element.ObjectType) or "",
        "material": ", ".join(dict.fromkeys(materials)),
    }


class PropertyReader:
    """Reads property sets and quantities, each shared set only once."""

    def __init__(self, units: Units) -> None:
        self._units = units
        self._sets: dict[int, list[Property]] = {}

    def properties_of(self, element: entity_instance) -> tuple[Property, ...]:
        """Return the properties of the element's type, overridden by the element's own."""
        element_type = ifc_element.get_type(element)
        definitions = list((element_type.HasPropertySets if element_type else None) or ())
        for relation in element.IsDefinedBy:
            if relation.is_a("IfcRelDefinesByProperties"):
                related = relation.RelatingPropertyDefinition
                related = getattr(related, "wrappedValue", related)
                definitions += related if isinstance(related, tuple) else [related]
        found = {
            (prop.group, prop.name): prop
            for definition in definitions
            if definition is not None
            for prop in self._read_set(definition)
        }
        return tuple(found.values())

    def _read_set(self, definition: entity_instance) -> list[Property]:
        if definition.id() not in self._sets:
            group = definition.Name or definition.is_a()
            if definition.is_a("IfcPropertySet"):
                found = [p for m in definition.HasProperties or () for p in self._read(group, m)]
            elif definition.is_a("IfcElementQuantity"):
                found = [p for m in definition.Quantities or () for p in self._read(group, m)]
            else:
                # A predefined set, such as a door's lining, has its values as attributes.
                stated = list(definition.get_info(include_identifier=False).items())[5:]
                found = [
                    Property(group, name, _plain(value))
                    for name, value in stated
                    if isinstance(value, str | float | int)
                ]
            self._sets[definition.id()] = found
        return self._sets[definition.id()]

    def _read(self, group: str, member: entity_instance, prefix: str = "") -> Iterator[Property]:
        name = prefix + (member.Name or "")
        if member.is_a("IfcComplexProperty") or member.is_a("IfcPhysicalComplexQuantity"):
            inner = member.HasProperties if member.is_a("IfcProperty") else member.HasQuantities
            for part in inner or ():
                yield from self._read(group, part, f"{name}.")
        elif member.is_a("IfcPhysicalSimpleQuantity"):
            measure = member.is_a().replace("Quantity", "").replace("Weight", "Mass")
            yield Property(
                group, name, _plain(member[3]), self._units.symbol_for(measure, member[2])
            )
        else:
            values = _values(member)
            typed = next((v for v in values if isinstance(v, entity_instance)), None)
            own_unit = getattr(member, "Unit", None)
            unit = self._units.symbol_for(typed.is_a(), own_unit) if typed is not None else ""
            plain = [_plain(value) for value in values]
            between = " to " if member.is_a("IfcPropertyBoundedValue") else ", "
            joined = between.join("" if value is None else str(value) for value in plain)
            yield Property(group, name, plain[0] if len(plain) == 1 else joined or None, unit)


def _values(member: entity_instance) -> list[object]:
    match member.is_a():
        case "IfcPropertySingleValue":
            return [member.NominalValue]
        case "IfcPropertyEnumeratedValue":
            return list(member.EnumerationValues or ())
        case "IfcPropertyListValue":
            return list(member.ListValues or ())
        case "IfcPropertyBoundedValue":
            return [member.LowerBoundValue, member.UpperBoundValue]
        case "IfcPropertyTableValue":
            pairs = zip(member.DefiningValues or (), member.DefinedValues or (), strict=False)
            return [f"{_plain(key)}: {_plain(value)}" for key, value in pairs]
        case _:
            return [getattr(getattr(member, "PropertyReference", None), "Name", None)]


def _plain(value: object) -> Value:
    value = getattr(value, "wrappedValue", value)
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value if value is None or isinstance(value, str | float | int) else str(value)
