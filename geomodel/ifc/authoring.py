"""Writes IFC 4.3 or IFC4: a tree of elements with swept or triangulated bodies, in metres."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

import ifcopenshell
import numpy as np

from geomodel.core.crs import metres_per_unit
from geomodel.core.ids import stable_global_id
from geomodel.core.mesh import Mesh
from geomodel.core.placement import Placement
from geomodel.core.scene import Property, Value
from geomodel.core.shapes import Sweep
from geomodel.ifc.measures import Measures
from geomodel.ifc.schema import Entity
from geomodel.ifc.solids import Material, Solids

_QUANTITIES = {"m": "IfcQuantityLength", "m²": "IfcQuantityArea", "m³": "IfcQuantityVolume"}
_STANDARD_TYPES = {
    ("Pset_BoreholeCommon", "GroundwaterDepth"): "IfcPositiveLengthMeasure",
    ("Pset_SolidStratumCapacity", "NValue"): "IfcCountMeasure",
    ("Pset_SolidStratumCapacity", "PoisonsRatio"): "IfcRatioMeasure",
}

Schema = Literal["IFC4X3", "IFC4"]
Properties = Mapping[str, Mapping[str, Value | tuple[str, float]]]
"""Values by set and name. A pair such as ("IfcLengthMeasure", 1.2) gives a value its type."""


Body = Sequence[tuple[Sweep | Mesh, Material | None]]


class IfcAuthor:
    """Builds one file. The same calls always give the same bytes, GlobalIds included."""

    def __init__(
        self,
        name: str,
        description: str,
        placement: Placement,
        schema: Schema = "IFC4X3",
        part: int = 0,
    ) -> None:
        """The files of one model, which `part` numbers, share their project and their places."""
        self._file = ifcopenshell.file(schema=schema)
        self._name, self._part, self._measures = name, part, Measures(self._file)
        self._names: Counter[tuple[str, str]] = Counter()
        self._solids = Solids(self._file)
        self._materials: dict[str, Entity] = {}
        self._relations: defaultdict[tuple[str, Entity], list[Entity]] = defaultdict(list)
        self._origin = self._add("IfcAxis2Placement3D", self._solids.point((0, 0, 0)))
        model = self._add("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._origin)
        self._context = self._add(
            "IfcGeometricRepresentationSubContext",
            ContextIdentifier="Body",
            ContextType="Model",
            ParentContext=model,
            TargetView="MODEL_VIEW",
        )
        units = [*map(self._measures.unit, ("m", "m²", "m³", "rad"))]
        self.project = self._rooted(
            "IfcProject",
            name,
            Description=description,
            RepresentationContexts=[model],
            UnitsInContext=self._add("IfcUnitAssignment", units),
        )
        if placement.crs:
            self._georeference(model, placement, placement.crs)

    def place(
        self, ifc_class: str, name: str, parent: Entity, body: Body = (), **attributes: Any
    ) -> Entity:
        """Add a site, a facility, a storey or a room, or a part of an assembly."""
        place = self._product(ifc_class, name, body, attributes)
        self._relations["IfcRelAggregates", parent].append(place)
        return place

    def element(
        self,
        ifc_class: str,
        name: str,
        place: Entity,
        body: Body,
        properties: Properties | None = None,
        **attributes: Any,
    ) -> Entity:
        """Add an element. Its material is that of its first solid."""
        element = self._product(ifc_class, name, body, attributes)
        self._relations["IfcRelContainedInSpatialStructure", place].append(element)
        if body and (material := body[0][1]):
            self.made_of(element, material.name)
        for set_name, values in (properties or {}).items():
            members = [self._property(key, value) for key, value in values.items()]
            defined = self._rooted("IfcPropertySet", set_name, HasProperties=members)
            self._relations["IfcRelDefinesByProperties", defined].append(element)
        return element

    def made_of(self, element: Entity, name: str) -> None:
        if name:
            if name not in self._materials:
                self._materials[name] = self._add("IfcMaterial", name)
            self._relations["IfcRelAssociatesMaterial", self._materials[name]].append(element)

    def describe(self, subject: Entity, properties: Iterable[Property]) -> None:
        for defined in self._sets(properties):
            self._relations["IfcRelDefinesByProperties", defined].append(subject)

    def _sets(self, properties: Iterable[Property]) -> Iterator[Entity]:
        """Yield a set for each group. One whose name starts with "Qto_" has quantities."""
        groups: defaultdict[str, dict[str, Property]] = defaultdict(dict)
        for each in properties:
            groups[each.group or "Properties"].setdefault(each.name, each)
        for name, members in groups.items():
            if name.startswith("Qto_") and all(p.unit in _QUANTITIES for p in members.values()):
                amounts = [
                    self._add(_QUANTITIES[p.unit], p.name, None, None, float(p.value or 0))
                    for p in members.values()
                ]
                yield self._rooted("IfcElementQuantity", name, Quantities=amounts)
            else:
                values = [
                    self._add("IfcPropertySingleValue", p.name, None, *self._typed(p))
                    for p in members.values()
                ]
                yield self._rooted("IfcPropertySet", name, HasProperties=values)

    def group(self, name: str, ifc_class: str = "IfcGroup", **attributes: Any) -> Entity:
        return self._rooted(ifc_class, name, **attributes)

    def type_of(
        self,
        elements: Sequence[Entity],
        name: str,
        properties: Iterable[Property],
        **attributes: Any,
    ) -> Entity:
        """Give elements of one class a type that they share."""
        sets = [*self._sets(properties)]
        shared = self._rooted(f"{elements[0].is_a()}Type", name, HasPropertySets=sets, **attributes)
        self._relations["IfcRelDefinesByType", shared] += elements
        return shared

    def connect(self, bearer: Entity, borne: Entity) -> None:
        self._relate("IfcRelConnectsElements", None, bearer, borne)

    def serves(self, system: Entity, place: Entity) -> None:
        self._relations["IfcRelReferencedInSpatialStructure", place].append(system)

    def assign(self, member: Entity, group: Entity) -> None:
        self._relations["IfcRelAssignsToGroup", group].append(member)

    def opening(self, host: Entity, shape: Sweep, filling: Entity | None = None) -> None:
        """Cut a hole in an element, for a door or a window if that is given."""
        hole = self._product("IfcOpeningElement", f"Opening in {host.Name}", [(shape, None)], {})
        self._relate("IfcRelVoidsElement", host, hole)
        if filling is not None:
            self._relate("IfcRelFillsElement", hole, filling)

    def write(self, path: Path) -> None:
        while self._relations:
            (ifc_class, one), many = self._relations.popitem()
            ends = {"IfcRelAggregates": (one, many), "IfcRelAssignsToGroup": (many, None, one)}
            self._relate(ifc_class, *ends.get(ifc_class, (many, one)))
        header = self._file.header.file_name
        header.name, header.time_stamp = path.name, "1970-01-01T00:00:00"
        header.originating_system = "Lithospan"
        self._file.write(path)

    def _georeference(self, context: Entity, placement: Placement, code: str) -> None:
        """A map conversion is in the unit of its system, and its scale turns metres into that."""
        metres, is_named = metres_per_unit(code), "[" not in code
        unit = (
            self._measures.unit("m")
            if metres == 1
            else self._measures.converted("foot", metres, "m")
        )
        has_text = not is_named and self._file.schema == "IFC4X3"
        name, about = code if is_named else "WKT", None if is_named or has_text else code
        crs = self._add("IfcProjectedCRS", Name=name, Description=about, MapUnit=unit)
        if has_text:
            self._add("IfcWellKnownText", code, crs)
        angle, offsets = np.radians(placement.rotation_deg), np.divide(placement.origin, metres)
        numbers = (*offsets, np.cos(angle), np.sin(angle), placement.scale / metres)
        self._add("IfcMapConversion", context, crs, *map(float, numbers))

    def _typed(self, stated: Property) -> tuple[Entity | None, Entity | None]:
        if kind := _STANDARD_TYPES.get((stated.group, stated.name)):
            return self._add(kind, stated.value), self._measures.unit(
                stated.unit
            ) if stated.unit else None
        return self._measures.typed(stated.value, stated.unit)

    def _add(self, ifc_class: str, *values: Any, **named: Any) -> Entity:
        return self._file.create_entity(ifc_class, *values, **named)

    def _global_id(self, ifc_class: str, name: str) -> str:
        self._names[ifc_class, name] += 1
        part = [self._part] if self._part and ifc_class not in ("IfcProject", "IfcSite") else []
        return stable_global_id(self._name, ifc_class, name, self._names[ifc_class, name], *part)

    def _rooted(self, ifc_class: str, name: str, **attributes: Any) -> Entity:
        attributes = {"GlobalId": self._global_id(ifc_class, name), "Name": name} | attributes
        return self._add(ifc_class, **attributes)

    def _relate(self, ifc_class: str, *ends: object) -> None:
        self._add(ifc_class, self._global_id(ifc_class, ""), None, None, None, *ends)

    def _product(self, ifc_class: str, name: str, body: Body, attributes: dict[str, Any]) -> Entity:
        placement = self._add("IfcLocalPlacement", None, self._origin)
        product = self._rooted(ifc_class, name, ObjectPlacement=placement, **attributes)
        if body:
            kind = "SweptSolid" if isinstance(body[0][0], Sweep) else "Tessellation"
            items = [self._solids.item(solid, material) for solid, material in body]
            shape = self._add("IfcShapeRepresentation", self._context, "Body", kind, items)
            product.Representation = self._add("IfcProductDefinitionShape", None, None, [shape])
        return product

    def _property(self, name: str, value: Value | tuple[str, float]) -> Entity:
        typed = (
            self._add(*value) if isinstance(value, tuple) else self._measures.typed(value, "")[0]
        )
        return self._add("IfcPropertySingleValue", name, None, typed)
