"""CityGML 2.0. What is neither a building nor a bridge, ground too, is a generic object."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from geomodel.core.report import Report
from geomodel.core.scene import Element, Property, Scene
from geomodel.core.shells import solids_of
from geomodel.formats.city.constructions import Construction, constructions_of
from geomodel.formats.city.gml import Gml, attribute_sets, attribute_type
from geomodel.formats.city.surfaces import Surface
from geomodel.formats.columns import as_text
from geomodel.formats.geology import kind_of
from geomodel.formats.options import Options

_HOLDERS = {
    ("Building", "outer"): "bldg:outerBuildingInstallation bldg:BuildingInstallation",
    ("Building", "inner"): "bldg:interiorBuildingInstallation bldg:IntBuildingInstallation",
    ("Bridge", "carrying"): "brid:outerBridgeConstruction brid:BridgeConstructionElement",
    ("Bridge", "outer"): "brid:outerBridgeInstallation brid:BridgeInstallation",
    ("Bridge", "inner"): "brid:interiorBridgeInstallation brid:IntBridgeInstallation",
}


def write_citygml2(scene: Scene, path: Path, options: Options, report: Report) -> None:
    constructions, rest = constructions_of(scene)
    with path.open("w", encoding="utf-8") as file:
        city = _City(file, scene, options.crs)
        with city.document("http://www.opengis.net/gml", {}):
            for built in constructions:
                # This version has no bridge at level 0.
                if built.name == "Bridge" and scene.level == 0:
                    rest += built.facility.elements
                else:
                    city.construction(built)
            for each in (*filter(kind_of, scene.elements), *rest):
                lod = 2 if kind_of(each) else scene.level
                city.element("core:cityObjectMember gen:GenericCityObject", each, lod)
            city.appearance("app:appearanceMember", "app:surfaceDataMember")


class _City(Gml):
    version, shell = "2.0", "gml:CompositeSurface"

    def element(self, path: str, element: Element, lod: int) -> None:
        prefix = path.split()[-1].partition(":")[0]
        with self._feature(path, element.id, element.name, element.properties):
            self.text(f"{prefix}:class", element.ifc_class)
            self.body(element, *[f"{prefix}:lod{lod}Geometry"] * 2)

    def construction(self, built: Construction) -> None:
        prefix, place = "bldg" if built.name == "Building" else "brid", built.facility.place
        pieces = solids_of(built.block.mesh) if built.block and self.scene.level else []
        path = f"core:cityObjectMember {prefix}:{built.name}"
        with self._feature(path, place.id, place.name, built.facility.properties):
            self._measures(built)
            colour = built.facility.elements[0].parts[0].colour
            if len(pieces) == 1:
                self.solid(f"{prefix}:lod1Solid", pieces[0], colour)
            elif built.block and not pieces:
                self.surfaces("bldg:lod0FootPrint", built.block.mesh, colour)
            held = [*self._held(built)]
            for key, holder in _HOLDERS.items():
                for each in (each for side, each in held if (built.name, side) == key):
                    self.element(holder, each, self.scene.level)
            for surface in built.surfaces:
                self._surface(f"bldg:boundedBy bldg:{surface.kind}Surface", surface)
            for shells in pieces if len(pieces) > 1 else ():
                part = f"{prefix}:consistsOf{built.name}Part {prefix}:{built.name}Part"
                with self._feature(part, "", place.name, ()):
                    self.solid(f"{prefix}:lod1Solid", shells, colour)

    def _held(self, built: Construction) -> Iterator[tuple[str, Element]]:
        for member in built.members:
            is_carrying = built.name == "Bridge" and member.kind == "ConstructiveElement"
            is_inner = member.is_inside and self.scene.level == 4
            side = "carrying" if is_carrying else "inner" if is_inner else "outer"
            yield from ((side, each) for each in (member.element, *member.fillings))

    def _measures(self, built: Construction) -> None:
        if built.name == "Building" and built.height_m:
            self.text("bldg:measuredHeight", built.height_m, {"uom": "m"})
        sides = {side: built.storeys_on(side) for side in ("Above", "Below") if built.storeys}
        for side, own in sides.items():
            self.text(f"bldg:storeys{side}Ground", len(own))
        for side, own in sides.items():
            # Each list starts at the ground.
            heights = [
                str(each.height_m or "unknown") for each in own[:: 1 if side == "Above" else -1]
            ]
            if heights:
                self.text(f"bldg:storeyHeights{side}Ground", " ".join(heights), {"uom": "m"})

    def _surface(self, path: str, surface: Surface) -> None:
        own, lod = surface.element, self.scene.level
        with self._feature(path, own.id, own.name, own.properties if lod < 4 else ()):
            shape = surface.mesh, own.parts[0].colour, surface.facets
            self.surfaces(f"bldg:lod{lod}MultiSurface", *shape)
            for filling in surface.fillings:
                self._surface(f"bldg:opening bldg:{filling.kind}", filling)

    @contextmanager
    def _feature(
        self, path: str, global_id: str, name: str, properties: Iterable[Property]
    ) -> Iterator[None]:
        with self.tag(path, {"gml:id": self.new_id()}):
            self.text("gml:name", name)
            if global_id:
                self._attribute(Property("", "GlobalId", global_id))
            for group, members in attribute_sets(properties):
                with self.tag("gen:genericAttributeSet", {"name": group}):
                    for each in members:
                        self._attribute(each)
            yield

    def _attribute(self, stated: Property) -> None:
        kind, unit = attribute_type(stated)
        with self.tag(f"gen:{kind.lower()}Attribute", {"name": stated.name}):
            self.text("gen:value", as_text(stated.value), unit)
