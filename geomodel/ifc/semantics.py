"""What an IFC element is: its place in the tree, its type, materials and classifications."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from geomodel.core.scene import Branch, Place, Property
from geomodel.ifc.opening import Source
from geomodel.ifc.properties import PropertyReader
from geomodel.ifc.schema import MALFORMED, Entity, ancestry

CLASSIFICATION = "Classification"
"""The group of the properties that give an element's code in each system."""

_LEVELS = {"IfcBuildingStorey", "IfcFacilityPart"}
_NOT_PLACES = {"IfcProject", "IfcFeatureElementSubtraction"}


class Semantics:
    def __init__(self, source: Source) -> None:
        self._source, self._relations = source, source.relations
        self._reader = PropertyReader(source.units)
        self._holders: dict[int, tuple[tuple[Place, ...], str]] = {}
        self._of_wholes: dict[int, list[Property]] = {}
        self._places: dict[int, Entity] = {}

    def path_of(self, product: Entity) -> tuple[tuple[Place, ...], str]:
        """Return what holds a product, outermost first, and the name of its storey or part."""
        parent = self._relations.parent_of(product)
        if parent is None:
            return (), ""
        if (key := parent.id()) not in self._holders:
            # Ends a tree that leads in a circle.
            self._holders[key] = (), ""
            path, storey = self.path_of(parent)
            if (classes := ancestry(parent)).isdisjoint(_NOT_PLACES):
                path = (*path, _place(parent))
                storey = path[-1].name if classes & _LEVELS else storey
                self._places[key] = parent
            self._holders[key] = path, storey
        return self._holders[key]

    def attributes_of(self, element: Entity, storey: str) -> dict[str, str]:
        element_type = self._relations.type_of(element)
        type_name = element_type.get_argument(2) if element_type else element.get_argument(4)
        materials = (each.name for each in self._relations.materials_of(element) if each.name)
        return {
            "storey": storey,
            "type": str(type_name or ""),
            "material": ", ".join(dict.fromkeys(materials)),
        }

    def properties_of(self, product: Entity) -> tuple[tuple[Property, ...], list[Exception]]:
        """Return all that is said of a product, and the faults of the sets that are malformed.

        Its own values override those of its type. Those of its materials, and of the assembly
        that it is a part of, come in sets of their own.
        """
        found, faults = self._own_properties(product)
        whole = self._relations.whole_of(product)
        if whole is not None and "IfcElement" in ancestry(whole):
            if whole.id() not in self._of_wholes:
                own = self._own_properties(whole)[0]
                self._of_wholes[whole.id()] = [
                    replace(p, group=f"Assembly: {p.group}") for p in own
                ]
            found += self._of_wholes[whole.id()]
        for material in self._relations.materials_of(product):
            found += self._of_materials.get(material.id, ())
        return tuple({(each.group, each.name): each for each in found}.values()), faults

    @cached_property
    def _of_materials(self) -> dict[int, list[Property]]:
        found: dict[int, list[Property]] = {}
        for each in self._source.model.by_type("IfcMaterialProperties"):
            with suppress(*MALFORMED):
                named = (
                    replace(p, group=f"{each.Material.Name}: {p.group}")
                    for p in self._reader.of_material(each)
                )
                found.setdefault(each.Material.id(), []).extend(named)
        return found

    def _own_properties(self, product: Entity) -> tuple[list[Property], list[Exception]]:
        found = [*self._own_attributes(product)]
        faults: list[Exception] = []
        for holder in filter(None, (self._relations.type_of(product), product)):
            of_type = () if holder is product else self._relations.sets_of_type(holder)
            sets = (*of_type, *self._relations.property_sets.get(holder.id(), ()))
            for read, subject in (*((self._reader.read, s) for s in sets), (self._codes, holder)):
                try:
                    found += read(subject)
                except MALFORMED as error:
                    faults.append(error)
        unit = self._source.units.symbol_for("IfcLengthMeasure")
        found += [
            Property("Material layers", f"{number}. {layer.name}", layer.thickness, unit)
            for number, layer in enumerate(self._relations.materials_of(product), start=1)
            if layer.thickness is not None
        ]
        return found, faults

    def tree(self) -> Iterator[tuple[Entity, Branch]]:
        """Yield every spatial element, and the assemblies that have been met on paths."""
        is_old = self._source.model.schema == "IFC2X3"
        kind = "IfcSpatialStructureElement" if is_old else "IfcSpatialElement"
        spatial = {place.id(): place for place in self._source.model.by_type(kind)}
        paths = {key: self.path_of(place)[0] for key, place in (spatial | self._places).items()}
        for key in sorted(paths, key=lambda key: (len(paths[key]), key)):
            place = spatial.get(key) or self._places[key]
            yield place, Branch(_place(place), paths[key][-1].id if paths[key] else None)

    def _own_attributes(self, product: Entity) -> Iterator[Property]:
        for each in self._reader.attributes(product, "Attributes", first=3):
            if each.value not in ("", "NOTDEFINED"):
                yield each

    def _codes(self, holder: Entity) -> list[Property]:
        codes: dict[str, list[str]] = {}
        for reference in self._relations.classifications.get(holder.id(), ()):
            if reference.is_a() == "IfcClassificationReference":
                _, code, title, system = list(reference)[:4]
                for _ in range(20):
                    if system is not None and system.is_a() == "IfcClassificationReference":
                        system = system.ReferencedSource
                text = " ".join(dict.fromkeys(filter(None, (code, title))))
                codes.setdefault((system and system.Name) or "Code", []).append(text)
        return [Property(CLASSIFICATION, name, "; ".join(texts)) for name, texts in codes.items()]


def _place(product: Entity) -> Place:
    global_id, name = product.get_argument(0), product.get_argument(2)
    return Place(str(global_id or f"#{product.id()}"), product.is_a(), str(name or ""))
