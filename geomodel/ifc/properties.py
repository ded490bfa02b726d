"""Property sets and quantities, with their units."""

import math
from collections.abc import Iterable, Iterator

from geomodel.core.scene import Property, Value
from geomodel.ifc.schema import Entity
from geomodel.ifc.units import Units

_COMPLEX = {"IfcComplexProperty": 3, "IfcPhysicalComplexQuantity": 2}


class PropertyReader:
    """Reads each set, and each member that sets share, only once."""

    def __init__(self, units: Units) -> None:
        self._units = units
        self._sets: dict[int, list[Property]] = {}
        self._members: dict[int, list[tuple[str, Value, str]]] = {}
        self._columns: dict[str, list[tuple[int, str, str]]] = {}

    def read(self, definition: Entity) -> list[Property]:
        if (found := self._sets.get(key := definition.id())) is None:
            found = self._sets[key] = self._read_set(definition)
        return found

    def _read_set(self, definition: Entity) -> list[Property]:
        kind = definition.is_a()
        group = str(definition.get_argument(2) or kind)
        if kind in ("IfcPropertySet", "IfcElementQuantity"):
            members = definition.get_argument(len(definition) - 1)
            return [Property(group, *row) for row in self._rows(members or ())]
        # A predefined set, such as a door's lining, has its values as attributes.
        return self.attributes(definition, group, first=4)

    def of_material(self, definition: Entity) -> list[Property]:
        """IFC2X3 has a class for each kind of set, with its values as attributes."""
        kind = definition.is_a()
        if kind not in ("IfcMaterialProperties", "IfcExtendedMaterialProperties"):
            return self.attributes(definition, kind, first=1)
        members = definition.get_argument(2 if kind == "IfcMaterialProperties" else 1)
        return [Property(str(definition.Name or kind), *row) for row in self._rows(members or ())]

    def attributes(self, entity: Entity, group: str, first: int) -> list[Property]:
        """Return those of an entity's attributes, from the `first` on, that are plain values."""
        if (columns := self._columns.get(kind := entity.is_a())) is None:
            columns = self._columns[kind] = list(self._plain_columns(entity))
        return [
            Property(group, name, plain(value), unit)
            for number, name, unit in columns
            if number >= first
            and isinstance(value := entity.get_argument(number), str | float | int)
        ]

    def _plain_columns(self, entity: Entity) -> Iterator[tuple[int, str, str]]:
        declaration = entity.declaration.as_entity()
        for number, attribute in enumerate(declaration.all_attributes() if declaration else ()):
            named = attribute.type_of_attribute().as_named_type()
            if named is not None and named.declared_type().as_entity() is None:
                yield number, attribute.name(), self._units.symbol_for(named.declared_type().name())

    def _rows(self, members: Iterable[Entity]) -> Iterator[tuple[str, Value, str]]:
        for member in members:
            if (rows := self._members.get(key := member.id())) is None:
                rows = self._members[key] = self._read_member(member)
            yield from rows

    def _read_member(self, member: Entity) -> list[tuple[str, Value, str]]:
        kind, name = member.is_a(), str(member.get_argument(0) or "")
        if kind == "IfcPropertySingleValue":
            value = member.get_argument(2)
            return [(name, plain(value), self._symbol(value, member.get_argument(3)))]
        if kind.startswith("IfcQuantity"):
            measure = kind.replace("Quantity", "").replace("Weight", "Mass")
            unit = self._units.symbol_for(measure, member.get_argument(2))
            return [(name, plain(member.get_argument(3)), unit)]
        if kind in _COMPLEX:
            inner = self._rows(member.get_argument(_COMPLEX[kind]) or ())
            return [(f"{name}.{part}", value, unit) for part, value, unit in inner]
        values = _values(member)
        has_unit = kind in ("IfcPropertyListValue", "IfcPropertyBoundedValue")
        typed = next((each for each in values if isinstance(each, Entity)), None)
        between = " to " if kind == "IfcPropertyBoundedValue" else ", "
        joined = between.join("" if each is None else str(plain(each)) for each in values)
        whole = plain(values[0]) if len(values) == 1 else joined or None
        return [(name, whole, self._symbol(typed, member.Unit if has_unit else None))]

    def _symbol(self, value: object, own: Entity | None) -> str:
        return self._units.symbol_for(value.is_a(), own) if isinstance(value, Entity) else ""


def _values(member: Entity) -> list[object]:
    match member.is_a():
        case "IfcPropertyEnumeratedValue":
            return list(member.EnumerationValues or ())
        case "IfcPropertyListValue":
            return list(member.ListValues or ())
        case "IfcPropertyBoundedValue":
            return [member.LowerBoundValue, member.UpperBoundValue]
        case "IfcPropertyTableValue":
            pairs = zip(member.DefiningValues or (), member.DefinedValues or (), strict=False)
            return [f"{plain(key)}: {plain(value)}" for key, value in pairs]
        case _:
            return [getattr(member.PropertyReference, "Name", None)]


def plain(value: object) -> Value:
    """Return a value without its IFC type."""
    value = value.get_argument(0) if isinstance(value, Entity) else value
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value if value is None or isinstance(value, str | float | int) else str(value)
