"""What both versions of CityGML write alike: tags, geometry, attributes and colours."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count, groupby
from typing import IO, ClassVar
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.colour import Colour
from geomodel.core.crs import horizontal_crs, metres_per_unit
from geomodel.core.facets import Facet, facets_of, open_ring
from geomodel.core.markup import xml_safe
from geomodel.core.mesh import Mesh
from geomodel.core.scene import Element, Property, Scene
from geomodel.core.shells import solids_of
from geomodel.formats.geology import own_properties

_RING = "<gml:{0}><gml:LinearRing><gml:posList>{1}</gml:posList></gml:LinearRing></gml:{0}>"
_MODULES = {"gen": "generics", "app": "appearance", "bldg": "building", "brid": "bridge"}


class Gml:
    """Writes in document order. Coordinates come in the order that the CRS gives its axes."""

    version: ClassVar[str]
    shell: ClassVar[str]
    """The element that holds the faces of a solid."""

    def __init__(self, file: IO[str], scene: Scene, crs: str | None) -> None:
        self._file, self.scene, self._crs = file, scene, crs
        self._metres, self._numbers = metres_per_unit(crs or ""), count(1)
        self._reference, self._axes = {"srsDimension": "3"}, [0, 1, 2]
        if crs and "[" not in crs:
            self._reference["srsName"] = f"urn:ogc:def:crs:{crs.replace(':', '::')}"
            first, second = (each.direction for each in horizontal_crs(crs).axis_info[:2])
            if first in ("north", "south") and second in ("east", "west"):
                self._axes = [1, 0, 2]
        self._painted: dict[Colour, list[str]] = {}

    @contextmanager
    def document(self, gml: str, more: Mapping[str, tuple[str, str]]) -> Iterator[None]:
        """`more` has the namespace and the schema of each further prefix."""
        modules = {prefix: self.module(name) for prefix, name in _MODULES.items()} | {**more}
        heading = {f"xmlns:{prefix}": space for prefix, (space, _) in modules.items()} | {
            "xmlns:core": f"http://www.opengis.net/citygml/{self.version}",
            "xmlns:gml": gml,
            "xmlns:xlink": "http://www.w3.org/1999/xlink",
            "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
            "xsi:schemaLocation": " ".join(" ".join(each) for each in modules.values()),
        }
        self._file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
        with self.tag("core:CityModel", heading):
            self.text("gml:name", self.scene.name)
            points = np.vstack([self._moved(each.mesh) for each in self.scene.elements])
            with self.tag("gml:boundedBy gml:Envelope", self._reference):
                for name, end in (("lower", np.min), ("upper", np.max)):
                    self.text(
                        f"gml:{name}Corner", " ".join(f"{v:.4f}" for v in end(points, axis=0))
                    )
            yield

    def module(self, name: str) -> tuple[str, str]:
        path = f"opengis.net/citygml/{name}/{self.version}"
        return f"http://www.{path}", f"http://schemas.{path}/{name}.xsd"

    @contextmanager
    def tag(self, path: str, attributes: Mapping[str, str] | None = None) -> Iterator[None]:
        """Open nested elements, of which the last has the attributes."""
        *outer, last = names = path.split()
        stated = "".join(f" {n}={quoteattr(xml_safe(v))}" for n, v in (attributes or {}).items())
        self._file.write("".join(f"<{name}>" for name in outer) + f"<{last}{stated}>")
        yield
        self._file.write("".join(f"</{name}>" for name in reversed(names)) + "\n")

    def text(self, path: str, text: object, attributes: Mapping[str, str] | None = None) -> None:
        with self.tag(path, attributes):
            self._file.write(escape(xml_safe(str(text))))

    def new_id(self, prefix: str = "f") -> str:
        return f"{prefix}{next(self._numbers)}"

    def solid(self, path: str, shells: Sequence[Mesh], colour: Colour) -> None:
        with self.tag(f"{path} gml:Solid", self._reference):
            for number, shell in enumerate(shells):
                side = "interior" if number else "exterior"
                with self.tag(f"gml:{side} {self.shell}", self._paint(colour)):
                    self._polygons(shell, facets_of(shell))

    def surfaces(
        self, path: str, mesh: Mesh, colour: Colour, facets: Iterable[Facet] | None = None
    ) -> None:
        with self.tag(f"{path} gml:MultiSurface", self._paint(colour) | self._reference):
            self._polygons(mesh, facets or facets_of(mesh))

    def body(self, element: Element, as_solid: str, as_surfaces: str) -> None:
        """Write it as a solid if it is one."""
        mesh, colour = element.mesh, element.parts[0].colour
        if mesh.is_closed and len(solids := solids_of(mesh)) == 1:
            self.solid(as_solid, solids[0], colour)
        else:
            self.surfaces(as_surfaces, mesh, colour)

    def appearance(self, member: str, data: str) -> None:
        with self.tag(f"{member} app:Appearance"):
            self.text("app:theme", "colour")
            for colour, targets in self._painted.items():
                with self.tag(f"{data} app:X3DMaterial"):
                    self.text("app:diffuseColor", " ".join(f"{each:.4f}" for each in colour[:3]))
                    self.text("app:transparency", f"{1 - colour.alpha:.3g}")
                    for target in targets:
                        self.text("app:target", f"#{target}")

    def _polygons(self, mesh: Mesh, facets: Iterable[Facet]) -> None:
        points = [f"{x:.4f} {y:.4f} {z:.4f}" for x, y, z in self._moved(mesh).tolist()]
        for facet in facets:
            rings = [open_ring([points[corner] for corner in ring]) for ring in facet.rings]
            if rings[0]:
                texts = (
                    _RING.format("interior" if number else "exterior", " ".join([*ring, ring[0]]))
                    for number, ring in enumerate(filter(None, rings))
                )
                polygon = f"<gml:Polygon>{''.join(texts)}</gml:Polygon>"
                self._file.write(f"<gml:surfaceMember>{polygon}</gml:surfaceMember>\n")

    def _moved(self, mesh: Mesh) -> Floats:
        return self.scene.placement.to_map(mesh.vertices, self._crs)[:, self._axes] / self._metres

    def _paint(self, colour: Colour) -> dict[str, str]:
        self._painted.setdefault(colour, []).append(name := self.new_id("s"))
        return {"gml:id": name}


def attribute_sets(properties: Iterable[Property]) -> Iterator[tuple[str, Iterator[Property]]]:
    stated = (each for each in own_properties(properties) if each.value not in (None, ""))
    return groupby(sorted(stated, key=lambda each: each.group), lambda each: each.group)


def attribute_type(stated: Property) -> tuple[str, dict[str, str]]:
    """Return "String", "Int", "Double" or "Measure", and the attributes of its value."""
    if isinstance(stated.value, bool) or not isinstance(stated.value, int | float):
        return "String", {}
    if stated.unit:
        return "Measure", {"uom": re.sub(r"[\s:%#\[\]]", _spelt, stated.unit)}
    return "Int" if isinstance(stated.value, int) else "Double", {}


def _spelt(sign: re.Match[str]) -> str:
    """A unit has to pass for a URI."""
    return "percent" if sign[0] == "%" else "_"
