"""A file's relationships as tables. One pass is much quicker than asking each element."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property

import ifcopenshell

from geomodel.ifc.materials import Material, materials_in
from geomodel.ifc.schema import Entity

_Table = dict[int, list[Entity]]


class Relations:
    """Each table gives, for an object's id, what it is related to."""

    def __init__(self, model: ifcopenshell.file) -> None:
        self._model = model
        self._materials_in = cache(materials_in)

    @cached_property
    def wholes(self) -> _Table:
        return self._table("IfcRelAggregates", of=5, to=4)

    @cached_property
    def types(self) -> _Table:
        return self._table("IfcRelDefinesByType", of=4, to=5)

    @cached_property
    def classifications(self) -> _Table:
        return self._table("IfcRelAssociatesClassification", of=4, to=5)

    @cached_property
    def property_sets(self) -> _Table:
        return self._table("IfcRelDefinesByProperties", of=4, to=5)

    def boundaries(self) -> dict[str, bool]:
        """Return whether each element that bounds a space does so against the outside anywhere."""
        found: dict[str, bool] = {}
        for relation in self._model.by_type("IfcRelSpaceBoundary"):
            side = str(relation.get_argument(8))
            for each in (
                _entities(relation.get_argument(5)) if side.startswith(("EX", "IN")) else ()
            ):
                key = str(each.get_argument(0))
                found[key] = found.get(key, False) or side.startswith("EXTERNAL")
        return found

    def parent_of(self, product: Entity) -> Entity | None:
        found = self._parents.get(product.id())
        return found[0] if found else None

    def whole_of(self, product: Entity) -> Entity | None:
        found = self.wholes.get(product.id())
        return found[0] if found else None

    def type_of(self, element: Entity) -> Entity | None:
        found = self.types.get(element.id())
        return found[0] if found else None

    def sets_of_type(self, element_type: Entity) -> list[Entity]:
        return _entities(element_type.get_argument(5)) if len(element_type) > 5 else []

    def materials_of(self, element: Entity) -> tuple[Material, ...]:
        """Return an element's own materials, else those of its type."""
        choices = self._materials.get(element.id())
        if not choices and (element_type := self.type_of(element)):
            choices = self._materials.get(element_type.id())
        return tuple(each for choice in choices or () for each in self._materials_in(choice))

    def openings_of(self, element: Entity) -> Iterator[Entity]:
        """Yield what cuts an element, or an element that it is a part of."""
        seen, key = set(), element.id()
        while self._openings and key not in seen:
            seen.add(key)
            yield from self._openings.get(key, ())
            key = self.wholes[key][0].id() if key in self.wholes else key

    @cached_property
    def _materials(self) -> _Table:
        return self._table("IfcRelAssociatesMaterial", of=4, to=5)

    @cached_property
    def _openings(self) -> _Table:
        return self._table("IfcRelVoidsElement", of=4, to=5)

    @cached_property
    def _parents(self) -> _Table:
        """Later tables win: a part is found under its whole, even if it names a storey as well."""
        is_new = self._model.schema == "IFC4X3"
        return (
            self._table("IfcRelVoidsElement", of=5, to=4)
            | self._table("IfcRelFillsElement", of=5, to=4)
            | self._table("IfcRelProjectsElement", of=5, to=4)
            | (self._table("IfcRelAdheresToElement", of=5, to=4) if is_new else {})
            | self._table("IfcRelNests", of=5, to=4)
            | self._table("IfcRelContainedInSpatialStructure", of=4, to=5)
            | self.wholes
        )

    def _table(self, ifc_class: str, of: int, to: int) -> _Table:
        table: defaultdict[int, list[Entity]] = defaultdict(list)
        for relation in self._model.by_type(ifc_class):
            targets = _entities(relation.get_argument(to))
            for each in _entities(relation.get_argument(of)) if targets else ():
                table[each.id()] += targets
        return dict(table)


def _entities(value: object) -> list[Entity]:
    if isinstance(value, tuple):
        return [each for each in value if isinstance(each, Entity)]
    if not isinstance(value, Entity):
        return []
    # A set of property sets comes wrapped in a type, which has no id.
    return [value] if value.id() else _entities(value.get_argument(0))
