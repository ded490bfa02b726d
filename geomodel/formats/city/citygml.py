"""CityGML 3.0. Ground is written in the geology extension, whose schema goes beside the file."""

import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from geomodel.core.facilities import STOREY, within
from geomodel.core.report import Report
from geomodel.core.scene import Element, Place, Property, Scene
from geomodel.core.shells import solids_of
from geomodel.formats.city.constructions import Construction, Member, constructions_of
from geomodel.formats.city.gml import Gml, attribute_sets, attribute_type
from geomodel.formats.city.surfaces import Surface, role_of
from geomodel.formats.columns import as_text
from geomodel.formats.geology import kind_of
from geomodel.formats.options import Options

ADE = Path(__file__).with_name("ade")
NAMESPACE = "urn:lithospan:citygml:geology:1.0"

_SCHEMA, _CODE_LISTS = "lithospan-geology.xsd", "lithospan-geology-codes.xml"
_IN_ORDER = ("ConstructiveElement", "Installation", "Furniture")


def write_citygml(scene: Scene, path: Path, options: Options, report: Report) -> None:
    """What is neither a building, a bridge nor ground is a generic space."""
    ground, (constructions, rest) = [*filter(kind_of, scene.elements)], constructions_of(scene)
    with path.open("w", encoding="utf-8") as file:
        city = _City(file, scene, options.crs)
        modules = {"con": city.module("construction")}
        if ground:
            modules["geo"] = NAMESPACE, _SCHEMA
            for name in (_SCHEMA, _CODE_LISTS):
                shutil.copyfile(ADE / name, path.with_name(name))
        with city.document("http://www.opengis.net/gml/3.2", modules):
            if ground:
                _Geology(city).write(ground)
            for construction in constructions:
                city.construction(construction)
            for each in rest:
                with city.element("core:cityObjectMember gen:GenericOccupiedSpace", each):
                    city.text("gen:class", each.ifc_class)
            city.appearance("core:appearanceMember", "app:surfaceData")


class _City(Gml):
    version, shell = "3.0", "gml:Shell"

    @property
    def _lod(self) -> str:
        return f"core:lod{min(self.scene.level, 3)}"

    @contextmanager
    def feature(
        self, path: str, global_id: str, name: str, properties: Iterable[Property]
    ) -> Iterator[str]:
        with self.tag(path, {"gml:id": (own := self.new_id())}):
            if global_id:
                self.text("gml:identifier", global_id, {"codeSpace": "GlobalId"})
            self.text("gml:name", name)
            for group, members in attribute_sets(properties):
                with self.tag("core:genericAttribute gen:GenericAttributeSet"):
                    self.text("gen:name", group)
                    for each in members:
                        kind, unit = attribute_type(each)
                        with self.tag(f"gen:genericAttribute gen:{kind}Attribute"):
                            self.text("gen:name", each.name)
                            self.text("gen:value", as_text(each.value), unit)
            yield own

    @contextmanager
    def element(self, path: str, element: Element) -> Iterator[str]:
        with self.feature(path, element.id, element.name, element.properties) as own:
            # Level 1 has no place for surfaces, or for a second solid.
            surfaces = "core:lod2" if self.scene.level == 1 else self._lod
            self.body(element, f"{self._lod}Solid", f"{surfaces}MultiSurface")
            yield own

    def construction(self, built: Construction) -> None:
        prefix, place = "bldg" if built.name == "Building" else "brid", built.facility.place
        member = f"{prefix}:{built.name.lower()}"
        pieces = solids_of(built.block.mesh) if built.block and self.scene.level else []
        path = f"core:cityObjectMember {prefix}:{built.name}"
        with self.feature(path, place.id, place.name, built.facility.properties):
            for surface in built.surfaces:
                self._surface("core:boundary", surface)
            colour = built.facility.elements[0].parts[0].colour
            if len(pieces) == 1:
                self.solid("core:lod1Solid", pieces[0], colour)
            elif built.block and not pieces:
                self.surfaces("core:lod0MultiSurface", built.block.mesh, colour)
            self._measures(built)
            written = [
                (each, self._member(f"{member}{kind} {prefix}:{built.name}{kind}", each))
                for kind in _IN_ORDER
                for each in built.members
                if each.kind == kind
            ]
            self._storeys(built, written)
            for shells in pieces if len(pieces) > 1 else ():
                with self.feature(f"{member}Part {prefix}:{built.name}Part", "", place.name, ()):
                    self.solid("core:lod1Solid", shells, colour)

    def _surface(self, holder: str, surface: Surface) -> None:
        own = surface.element
        stated = own.properties if self.scene.level < 4 else ()
        with self.feature(f"{holder} con:{surface.kind}Surface", own.id, own.name, stated):
            path, colour = f"{self._lod}MultiSurface", own.parts[0].colour
            self.surfaces(path, surface.mesh, colour, surface.facets)
            for filling in surface.fillings:
                self._surface("con:fillingSurface", filling)

    def _measures(self, built: Construction) -> None:
        if built.height_m:
            with self.tag("con:height con:Height"):
                self.text("con:highReference", "topOfConstruction")
                self.text("con:lowReference", "bottomOfConstruction")
                self.text("con:status", "measured")
                self.text("con:value", built.height_m, {"uom": "m"})
        for side in ("Above", "Below") if built.storeys else ():
            self.text(f"bldg:storeys{side}Ground", len(built.storeys_on(side)))

    def _member(self, path: str, member: Member) -> str:
        with self.element(path, member.element) as own:
            for each in member.fillings:
                with self.element(f"con:filling con:{role_of(each).title()}", each):
                    self.text("con:class", each.ifc_class)
            if member.kind == "Installation" and "side" in member.element.attributes:
                self.text("con:relationToConstruction", "inside" if member.is_inside else "outside")
            self.text(f"{path[:4]}:class", member.element.ifc_class)
        return own

    def _storeys(self, built: Construction, members: Sequence[tuple[Member, str]]) -> None:
        for number, storey in enumerate(built.storeys):
            place, path = storey.branch.place, "bldg:buildingSubdivision bldg:Storey"
            with self.feature(path, place.id, place.name, storey.branch.properties):
                self.text("bldg:sortKey", number)
                # The schema has these in the order of the alphabet.
                for each, key in sorted(members, key=lambda pair: pair[0].kind):
                    if within(each.element, STOREY) == place:
                        self.text(f"bldg:building{each.kind}", "", {"xlink:href": f"#{key}"})


class _Geology:
    def __init__(self, city: _City) -> None:
        self._city, self._facts = city, {each.place: each.properties for each in city.scene.tree}

    def write(self, elements: Sequence[Element]) -> None:
        masses = [each for each in elements if kind_of(each) != "interval"]
        holes: dict[Place, list[Element]] = {}
        for each in (each for each in elements if kind_of(each) == "interval"):
            holes.setdefault(each.path[-1], []).append(each)
        with self._city.feature(
            "core:cityObjectMember geo:GeologicalModel", "", "Ground model", ()
        ):
            self._layer(masses, 1)
            for place, intervals in holes.items():
                with self._city.feature(
                    "geo:borehole geo:Borehole", place.id, place.name, self._facts.get(place, ())
                ):
                    for each in intervals:
                        self._interval(each)

    def _layer(self, elements: Sequence[Element], depth: int) -> None:
        """Write the strata at one depth of the tree, and then the masses directly there."""
        inner: dict[Place, list[Element]] = {}
        for each in (each for each in elements if len(each.path) > depth):
            inner.setdefault(each.path[depth], []).append(each)
        for place, own in inner.items():
            first = next((each for each in own if each.path[-1] == place), None)
            texts = {p.name: as_text(p.value) for p in first.properties} if first else {}
            with self._city.feature("geo:stratum geo:Stratum", place.id, place.name, ()):
                self._city.text("geo:unit", place.name)
                self._code("groundClass", texts.get("Soil or rock"))
                self._code("material", texts.get("Principal material"))
                self._layer(own, depth + 1)
        for each in (each for each in elements if len(each.path) <= depth):
            self._masses(each)

    def _masses(self, element: Element) -> None:
        """A mass in several pieces becomes several, of which the largest has its id."""
        solids = solids_of(element.mesh) if element.mesh.is_closed else [[]]
        for number, shells in enumerate(solids):
            names = "geo:mass geo:GeologicalMass", "" if number else element.id, element.name
            with self._city.feature(*names, () if number else element.properties):
                if shells:
                    self._city.solid("core:lod2Solid", shells, element.parts[0].colour)
                else:
                    self._city.surfaces(
                        "core:lod2MultiSurface", element.mesh, element.parts[0].colour
                    )
                self._code("massType", kind_of(element))
                if shells:
                    self._city.text(
                        "geo:massVolume", repr(sum(each.volume for each in shells)), {"uom": "m3"}
                    )

    def _interval(self, element: Element) -> None:
        with self._city.feature(
            "geo:interval geo:BoreholeInterval", element.id, element.name, element.properties
        ):
            self._city.surfaces("core:lod2MultiSurface", element.mesh, element.parts[0].colour)
            self._city.text("geo:unit", element.name)
            stated = {
                each.name.lower(): each.value for each in element.properties if each.unit == "m"
            }
            for end in (end for end in ("top", "base") if end in stated):
                self._city.text(f"geo:{end}Depth", str(stated[end]), {"uom": "m"})

    def _code(self, name: str, code: str | None) -> None:
        if code:
            self._city.text(f"geo:{name}", code.lower(), {"codeSpace": f"{_CODE_LISTS}#{name}"})
