"""A scene as IFC 4.3 or IFC4, with triangulated bodies around a nearby origin."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

from geomodel.core.mesh import Mesh
from geomodel.core.placement import Placement
from geomodel.core.report import Report
from geomodel.core.scene import Element, Place, Property, Scene
from geomodel.formats.geology import BOREHOLE, MODEL, STRATUM, kind_of, own_properties
from geomodel.formats.options import Options

if TYPE_CHECKING:
    from geomodel.ifc.schema import Entity

SCHEMAS = ("IFC4X3", "IFC4")

_BYTES_PER_FACE, _BYTES_PER_PROPERTY, _BYTES_PER_ELEMENT = 42, 90, 900
_TYPES = {"cavity": "VOID", "water": "WATER"}
_CAPACITY = "Pset_SolidStratumCapacity"
_STANDARD = {
    "Cohesion": "CohesionBehaviour",
    "Friction angle": "FrictionAngle",
    "Permeability": "HydraulicConductivity",
    "Bearing capacity": "LoadBearingCapacity",
    "SPT N": "NValue",
    "Poisson's ratio": "PoisonsRatio",
}
_WRITTEN = {"IfcElement", "IfcSpatialElement"}
_CASE = re.compile(r"(Standard|Elemented)Case$")
_GLOBAL_ID = re.compile(r"[0-3][\w$]{21}", re.ASCII)


def write_ifc(scene: Scene, path: Path, options: Options, report: Report) -> None:
    """If it is split, the files are numbered, and each is whole by itself."""
    parts = [*_parts(scene.elements, options.split_mb, report)]
    for number, elements in enumerate(parts, start=1):
        is_split = len(parts) > 1
        writer = IfcWriter(scene, options, number * is_split)
        writer.add(elements)
        writer.author.write(path.with_stem(f"{path.stem}_{number}") if is_split else path)
    if len(parts) > 1:
        report.info(path.name, f"It is split into {path.stem}_1 to {path.stem}_{len(parts)}.")


def earlier_parts(path: Path, options: Options) -> Iterable[Path]:
    ours = re.compile(rf"{re.escape(path.stem)}(_\d+)?{re.escape(path.suffix)}")
    return [
        file for file in path.parent.glob("*") if options.split_mb and ours.fullmatch(file.name)
    ]


def _parts(
    elements: Sequence[Element], most_mb: float | None, report: Report
) -> Iterator[list[Element]]:
    part, size, most = list[Element](), 0, 1e6 * (most_mb or float("inf"))
    for _, run in groupby(elements, lambda e: e.path[-1] if kind_of(e) == "interval" else e):
        own = [*run]
        more = sum(
            _BYTES_PER_ELEMENT
            + _BYTES_PER_PROPERTY * len(each.properties)
            + _BYTES_PER_FACE * sum(len(body.shape.faces) for body in each.parts)
            for each in own
        )
        if more > most:
            report.warn(own[0].id, f"'{own[0].name}' alone takes about {more / 1e6:.1f} MB.")
        if part and size + more > most:
            yield part
            part, size = [], 0
        part += own
        size += more
    yield part


class IfcWriter:
    """With `is_local`, the file has the scene's own axes, which must be placed in its CRS."""

    def __init__(
        self, scene: Scene, options: Options, part: int = 0, about: str = "", is_local: bool = False
    ) -> None:
        # Here, so that other formats do not wait for IfcOpenShell.
        import ifcopenshell

        from geomodel.ifc.authoring import IfcAuthor

        self._scene, self._crs, self._is_old = scene, options.crs, options.schema == "IFC4"
        middle = scene.placement.to_map(scene.middle[None], options.crs)[0]
        self._origin = middle.round() * [1, 1, 0] * bool(options.crs)
        self._is_local = is_local
        placement = (
            scene.placement if is_local else Placement(options.crs, tuple(self._origin.tolist()))
        )
        self.author = IfcAuthor(
            scene.name, about, placement, "IFC4" if self._is_old else "IFC4X3", part
        )
        self._schema = ifcopenshell.schema_by_name(options.schema)
        self._facts = {branch.place: branch.properties for branch in scene.tree}
        self._made: dict[str, Entity] = {}
        self._elements: dict[str, Element] = {}

    def add(self, elements: Sequence[Element]) -> None:
        self._elements = {each.id: each for each in elements}
        # The places go first, where a glance at the file's start finds them.
        holders = [self._holder(each.path) for each in elements]
        for each, (holder, layer) in zip(elements, holders, strict=True):
            made = self._made.get(each.id) or self._element(each, holder)
            if layer:
                self.author.assign(made, layer)

    def _element(self, element: Element, holder: "Entity") -> "Entity":
        from geomodel.ifc.solids import Material

        body = [(self._moved(part.mesh), Material("", part.colour)) for part in element.parts]
        kind = _TYPES.get(kind_of(element), "SOLID") if kind_of(element) else None
        place = Place(element.id, STRATUM if kind else element.ifc_class, element.name)
        made, stated = self._product(place, holder, body, kind), element.attributes
        self.author.made_of(made, str(stated.get("material") or stated.get("unit", "")))
        standard = _standard(element) if kind == "SOLID" and not self._is_old else ()
        self.author.describe(made, [*own_properties(element.properties), *standard])
        return made

    @property
    def site(self) -> "Entity":
        if "" not in self._made:
            self._made[""] = self.author.place("IfcSite", "Site", self.author.project)
        return self._made[""]

    def _moved(self, mesh: Mesh) -> Mesh:
        if self._is_local:
            return mesh
        return Mesh(
            self._scene.placement.to_map(mesh.vertices, self._crs) - self._origin, mesh.faces
        )

    def _holder(self, path: Sequence[Place]) -> "tuple[Entity, Entity | None]":
        """Return what holds an element, and its layer. Layers are groups, as IFC has no class."""
        holder, layer = self.author.project, None
        if not path or not self._is_spatial(path[0].ifc_class):
            holder = self.site
        for number, place in enumerate(path):
            is_layer = number > 0 and place.ifc_class == path[number - 1].ifc_class == MODEL
            # One that has both a body and parts is written once.
            if place.id not in self._made and place.id in self._elements:
                self._made[place.id] = self._element(self._elements[place.id], holder)
            elif place.id not in self._made:
                self._made[place.id] = made = (
                    self.author.group(place.name, GlobalId=place.id, ObjectType="Layer")
                    if is_layer
                    else self._product(place, holder, (), None)
                )
                self.author.describe(made, own_properties(self._facts.get(place, ())))
                if is_layer and layer:
                    self.author.assign(made, layer)
            made = self._made[place.id]
            holder, layer = (holder, made) if is_layer else (made, None)
        return holder, layer

    def _product(self, place: Place, holder: "Entity", body: Any, kind: str | None) -> "Entity":
        """A class that the schema lacks becomes the type of a proxy or an assembly.

        So does a feature, which needs a host. A "case" promises a build-up that a mesh has not.
        """
        ifc_class, values = _CASE.sub("", place.ifc_class), dict[str, Any]()
        declared, above = self._declared(ifc_class), self._ancestry(ifc_class)
        if not above & _WRITTEN or "IfcFeatureElement" in above or declared.is_abstract():
            is_place = not (body or above or ifc_class in (MODEL, BOREHOLE))
            values = {"ObjectType": ifc_class, "PredefinedType": "USERDEFINED"}
            ifc_class = "IfcBuildingElementProxy" if body else "IfcElementAssembly"
            if is_place and not holder.is_a("IfcElement"):
                ifc_class, values = "IfcBuilding", {"ObjectType": place.ifc_class}
        elif kind:
            values["PredefinedType"] = kind
        elif any(each.name() == "UsageType" for each in declared.all_attributes()):
            values["UsageType"] = "NOTDEFINED"
        values |= {"GlobalId": place.id} if _GLOBAL_ID.fullmatch(place.id) else {}
        if self._is_spatial(ifc_class) or holder.is_a("IfcElement"):
            return self.author.place(ifc_class, place.name, holder, body, **values)
        return self.author.element(ifc_class, place.name, holder, body, **values)

    def _declared(self, ifc_class: str) -> Any:
        try:
            return self._schema.declaration_by_name(ifc_class).as_entity()
        except RuntimeError:
            return None

    def _is_spatial(self, ifc_class: str) -> bool:
        return "IfcSpatialElement" in self._ancestry(ifc_class)

    def _ancestry(self, ifc_class: str) -> set[str]:
        declared, names = self._declared(ifc_class), set()
        while declared:
            names.add(declared.name())
            declared = declared.supertype()
        return names


def _standard(element: Element) -> Iterator[Property]:
    """Yield what IFC's own sets have a place for."""
    for each in (p for p in element.properties if p.group.endswith("al properties")):
        if (name := _STANDARD.get(each.name)) and isinstance(each.value, float):
            value = round(each.value) if name == "NValue" else each.value
            yield Property(
                _CAPACITY, name, value, "kN/m²" if name == "LoadBearingCapacity" else each.unit
            )
    if kind_of(element) != "interval" and (volume := element.volume):
        yield Property("Qto_VolumetricStratumBaseQuantities", "Volume", volume, "m³")
