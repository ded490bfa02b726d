"""CityGML 3.0. Ground is written in the geology extension, whose schema goes beside the file."""

import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count, groupby
from pathlib import Path
from typing import IO
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from geomodel.core.colour import Colour
from geomodel.core.crs import horizontal_crs, metres_per_unit
from geomodel.core.markup import xml_safe
from geomodel.core.mesh import Mesh
from geomodel.core.report import Report
from geomodel.core.scene import Element, Place, Property, Scene
from geomodel.core.shells import solids_of
from geomodel.formats.columns import as_text
from geomodel.formats.geology import kind_of, own_properties
from geomodel.formats.options import Options

ADE = Path(__file__).with_name("ade")
NAMESPACE = "urn:lithospan:citygml:geology:1.0"

_SCHEMA, _CODE_LISTS = "lithospan-geology.xsd", "lithospan-geology-codes.xml"
_MODULES = {"core": "", "gen": "generics/", "app": "appearance/"}
_OFFICIAL = {"core": "core", "gen": "generics", "app": "appearance"}
_POLYGON = (
    "<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>{} {} {} {}"
    "</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>\n"
)


def write_citygml(scene: Scene, path: Path, options: Options, report: Report) -> None:
    """Anything that is not ground is a generic space."""
    ground = [each for each in scene.elements if kind_of(each)]
    spaces = {p: f"http://www.opengis.net/citygml/{module}3.0" for p, module in _MODULES.items()}
    places = [
        f"{spaces[prefix]} http://schemas.opengis.net/citygml/{module}3.0/{_OFFICIAL[prefix]}.xsd"
        for prefix, module in _MODULES.items()
    ]
    spaces |= {
        "gml": "http://www.opengis.net/gml/3.2",
        "xsi": "http://www.w3.org/2001/XMLSchema-instance",
    }
    if ground:
        spaces["geo"] = NAMESPACE
        places.append(f"{NAMESPACE} {_SCHEMA}")
        for name in (_SCHEMA, _CODE_LISTS):
            shutil.copyfile(ADE / name, path.with_name(name))
    heading = {f"xmlns:{prefix}": space for prefix, space in spaces.items()}
    with path.open("w", encoding="utf-8") as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
        city = _City(file, scene, options.crs)
        with city.tag("core:CityModel", heading | {"xsi:schemaLocation": " ".join(places)}):
            city.heading()
            if ground:
                city.geology(ground)
            for each in (each for each in scene.elements if not kind_of(each)):
                city.generic(each)
            city.appearance()


class _City:
    def __init__(self, file: IO[str], scene: Scene, crs: str | None) -> None:
        self._file, self._scene, self._crs = file, scene, crs
        self._metres, self._numbers = metres_per_unit(crs or ""), count(1)
        self._reference = {"srsDimension": "3"} | _system(crs)
        self._painted: dict[Colour, list[str]] = {}
        self._facts = {branch.place: branch.properties for branch in scene.tree}

    @contextmanager
    def tag(self, path: str, attributes: dict[str, str] | None = None) -> Iterator[None]:
        """Open nested elements, of which the last has the attributes."""
        *outer, last = names = path.split()
        stated = "".join(
            f" {name}={quoteattr(xml_safe(v))}" for name, v in (attributes or {}).items()
        )
        self._file.write("".join(f"<{name}>" for name in outer) + f"<{last}{stated}>")
        yield
        self._file.write("".join(f"</{name}>" for name in reversed(names)) + "\n")

    def heading(self) -> None:
        self._text("gml:name", self._scene.name)
        placed = [self._moved(each.mesh).bounds for each in self._scene.elements]
        with self.tag("gml:boundedBy gml:Envelope", self._reference):
            for name, end in (("lower", np.min), ("upper", np.max)):
                self._text(
                    f"gml:{name}Corner",
                    " ".join(f"{v:.4f}" for v in end(np.vstack(placed), axis=0)),
                )

    def geology(self, elements: Sequence[Element]) -> None:
        masses = [each for each in elements if kind_of(each) != "interval"]
        holes: dict[Place, list[Element]] = {}
        for each in (each for each in elements if kind_of(each) == "interval"):
            holes.setdefault(each.path[-1], []).append(each)
        with self._feature("core:cityObjectMember geo:GeologicalModel", "", "Ground model", ()):
            self._layer(masses, 1)
            for place, intervals in holes.items():
                with self._feature(
                    "geo:borehole geo:Borehole", place.id, place.name, self._facts.get(place, ())
                ):
                    for each in intervals:
                        self._interval(each)

    def generic(self, element: Element) -> None:
        names = "core:cityObjectMember gen:GenericOccupiedSpace", element.id, element.name
        with self._feature(*names, element.properties):
            self._surfaces(element, 3)
            self._text("gen:class", element.ifc_class)

    def appearance(self) -> None:
        with self.tag("core:appearanceMember app:Appearance"):
            self._text("app:theme", "colour")
            for colour, targets in self._painted.items():
                with self.tag("app:surfaceData app:X3DMaterial"):
                    self._text("app:diffuseColor", " ".join(f"{each:.4f}" for each in colour[:3]))
                    self._text("app:transparency", f"{1 - colour.alpha:.3g}")
                    for target in targets:
                        self._text("app:target", f"#{target}")

    def _layer(self, elements: Sequence[Element], depth: int) -> None:
        """Write the strata at one depth of the tree, and then the masses directly there."""
        inner: dict[Place, list[Element]] = {}
        for each in (each for each in elements if len(each.path) > depth):
            inner.setdefault(each.path[depth], []).append(each)
        for place, own in inner.items():
            first = next((each for each in own if each.path[-1] == place), None)
            texts = {p.name: as_text(p.value) for p in first.properties} if first else {}
            with self._feature("geo:stratum geo:Stratum", place.id, place.name, ()):
                self._text("geo:unit", place.name)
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
            with self._feature(*names, () if number else element.properties):
                if shells:
                    self._solid(shells, element.parts[0].colour)
                else:
                    self._surfaces(element, 2)
                self._code("massType", kind_of(element))
                if shells:
                    self._text(
                        "geo:massVolume", repr(sum(each.volume for each in shells)), {"uom": "m3"}
                    )

    def _interval(self, element: Element) -> None:
        with self._feature(
            "geo:interval geo:BoreholeInterval", element.id, element.name, element.properties
        ):
            self._surfaces(element, 2)
            self._text("geo:unit", element.name)
            stated = {
                each.name.lower(): each.value for each in element.properties if each.unit == "m"
            }
            for end in (end for end in ("top", "base") if end in stated):
                self._text(f"geo:{end}Depth", str(stated[end]), {"uom": "m"})

    @contextmanager
    def _feature(
        self, path: str, global_id: str, name: str, properties: Iterable[Property]
    ) -> Iterator[None]:
        with self.tag(path, {"gml:id": f"f{next(self._numbers)}"}):
            if global_id:
                self._text("gml:identifier", global_id, {"codeSpace": "GlobalId"})
            self._text("gml:name", name)
            stated = (each for each in own_properties(properties) if each.value not in (None, ""))
            for group, members in groupby(sorted(stated, key=lambda p: p.group), lambda p: p.group):
                with self.tag("core:genericAttribute gen:GenericAttributeSet"):
                    self._text("gen:name", group)
                    for each in members:
                        self._attribute(each)
            yield

    def _attribute(self, stated: Property) -> None:
        is_number = isinstance(stated.value, int | float) and not isinstance(stated.value, bool)
        plain = "Int" if isinstance(stated.value, int) else "Double"
        kind = "String" if not is_number else "Measure" if stated.unit else plain
        unit = {"uom": re.sub(r"[\s:]", "_", stated.unit)} if kind == "Measure" else None
        with self.tag(f"gen:genericAttribute gen:{kind}Attribute"):
            self._text("gen:name", stated.name)
            self._text("gen:value", as_text(stated.value), unit)

    def _solid(self, shells: Sequence[Mesh], colour: Colour) -> None:
        with self.tag("core:lod2Solid gml:Solid", self._reference):
            for number, shell in enumerate(shells):
                with self.tag(
                    f"gml:{'interior' if number else 'exterior'} gml:Shell", self._paint(colour)
                ):
                    self._polygons(shell)

    def _surfaces(self, element: Element, lod: int) -> None:
        painted = self._paint(element.parts[0].colour)
        with self.tag(f"core:lod{lod}MultiSurface gml:MultiSurface", painted | self._reference):
            self._polygons(element.mesh)

    def _polygons(self, mesh: Mesh) -> None:
        points = [f"{x:.4f} {y:.4f} {z:.4f}" for x, y, z in self._moved(mesh).vertices.tolist()]
        rings = ((points[a], points[b], points[c], points[a]) for a, b, c in mesh.faces.tolist())
        # Rounding makes a line of a sliver, and a ring may not repeat a point.
        self._file.writelines(_POLYGON.format(*ring) for ring in rings if len({*ring}) == 3)

    def _moved(self, mesh: Mesh) -> Mesh:
        return Mesh(
            self._scene.placement.to_map(mesh.vertices, self._crs) / self._metres, mesh.faces
        )

    def _paint(self, colour: Colour) -> dict[str, str]:
        self._painted.setdefault(colour, []).append(name := f"s{next(self._numbers)}")
        return {"gml:id": name}

    def _code(self, name: str, code: str | None) -> None:
        if code:
            self._text(f"geo:{name}", code.lower(), {"codeSpace": f"{_CODE_LISTS}#{name}"})

    def _text(self, name: str, text: str, attributes: dict[str, str] | None = None) -> None:
        with self.tag(name, attributes):
            self._file.write(escape(xml_safe(text)))


def _system(crs: str | None) -> dict[str, str]:
    """Eastings come first. A URN would deny that of some systems, and the short form does not."""
    if not crs or "[" in crs:
        return {}
    is_east_first = horizontal_crs(crs).axis_info[0].direction in ("east", "west")
    return {"srsName": f"urn:ogc:def:crs:{crs.replace(':', '::')}" if is_east_first else crs}
