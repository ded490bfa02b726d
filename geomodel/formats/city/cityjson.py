"""CityJSON 2.0. What is in no building or bridge is a generic object, in a group for its place."""

import json
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from geomodel.core.colour import Colour
from geomodel.core.crs import metres_per_unit
from geomodel.core.facets import Facet, facets_of, open_ring
from geomodel.core.facilities import STOREY, within
from geomodel.core.mesh import Mesh
from geomodel.core.report import Report
from geomodel.core.scene import Element, Place, Property, Scene
from geomodel.core.shells import solids_of
from geomodel.formats.city.constructions import Construction, constructions_of
from geomodel.formats.city.surfaces import Surface
from geomodel.formats.geology import kind_of, own_properties
from geomodel.formats.options import Options

_Json = dict[str, Any]

_STEP = 0.0001


def write_cityjson(scene: Scene, path: Path, options: Options, report: Report) -> None:
    city, (constructions, rest) = _City(scene, options.crs), constructions_of(scene)
    for built in constructions:
        city.construction(built)
    city.generic([*filter(kind_of, scene.elements), *rest])
    text = json.dumps(city.document(), separators=(",", ":"), allow_nan=False)
    path.write_text(text, encoding="utf-8")


class _City:
    def __init__(self, scene: Scene, crs: str | None) -> None:
        self._scene, self._crs, self._metres = scene, crs, metres_per_unit(crs or "")
        self._origin = np.floor(scene.placement.to_map(scene.middle[None], crs)[0] / self._metres)
        self._lod = str(min(scene.level, 3))
        self._objects: dict[str, _Json] = {}
        self._vertices: dict[tuple[int, ...], int] = {}
        self._colours: dict[Colour, int] = {}

    def document(self) -> _Json:
        points = np.reshape([*self._vertices], (-1, 3)) * _STEP + self._origin
        metadata: _Json = {"title": self._scene.name}
        if len(points):
            metadata["geographicalExtent"] = [*points.min(axis=0), *points.max(axis=0)]
        if self._crs and "[" not in self._crs:
            code = self._crs.replace(":", "/0/")
            metadata["referenceSystem"] = f"https://www.opengis.net/def/crs/{code}"
        materials = [
            {"name": each.paled(0), "diffuseColor": each[:3], "transparency": 1 - each.alpha}
            for each in self._colours
        ]
        return {
            "type": "CityJSON",
            "version": "2.0",
            "transform": {"scale": [_STEP] * 3, "translate": self._origin.tolist()},
            "metadata": metadata,
            "CityObjects": self._objects,
            "vertices": [*self._vertices],
            "appearance": {"materials": materials},
        }

    def generic(self, elements: Sequence[Element]) -> None:
        facts, links = {b.place: b.properties for b in self._scene.tree}, dict[Any, None]()
        for each in elements:
            self._element("GenericCityObject", each)
            ids = [*(place.id for place in each.path if place.id != each.id), each.id]
            links |= dict.fromkeys(pairwise(ids))
        for place in dict.fromkeys(place for each in elements for place in each.path):
            about = _attributes(place, facts.get(place, ()))
            self._objects.setdefault(place.id, {"type": "CityObjectGroup", "attributes": about})
        for outer, inner in links:
            self._link(outer, inner)

    def construction(self, built: Construction) -> None:
        place, name = built.facility.place, built.name
        about = _attributes(place, built.facility.properties) | {"measuredHeight": built.height_m}
        for side in ("Above", "Below") if built.storeys else ():
            about[f"storeys{side}Ground"] = len(built.storeys_on(side))
        own: _Json = {"type": name, "attributes": about, "geometry": []}
        self._objects[place.id] = own
        pieces = solids_of(built.block.mesh) if built.block and self._scene.level else []
        if built.surfaces:
            own["geometry"] = [self._outside(built.surfaces)]
        elif built.block and len(pieces) < 2:
            own["geometry"] = self._body(built.block, self._lod)
        for number, shells in enumerate(pieces if len(pieces) > 1 else (), start=1):
            solid = {"type": "Solid", "lod": "1", "boundaries": [*map(self._polygons, shells)]}
            self._objects[key := f"{place.id}-{number}"] = {
                "type": f"{name}Part",
                "geometry": [solid],
            }
            self._link(place.id, key)
        for storey in (each.branch for each in built.storeys):
            about = _attributes(storey.place, storey.properties)
            self._objects[storey.place.id] = {"type": "BuildingStorey", "attributes": about}
            self._link(place.id, storey.place.id)
        for member in built.members:
            kinds = [(member.kind, member.element), *(("Installation", e) for e in member.fillings)]
            for kind, each in kinds:
                self._element(name + kind, each)
                self._link(place.id, each.id)
                if storey_of := within(each, STOREY):
                    self._objects[each.id]["attributes"]["storeyId"] = storey_of.id

    def _element(self, kind: str, element: Element) -> None:
        self._objects[element.id] = {
            "type": kind,
            "attributes": _attributes(element, element.properties) | {**element.attributes},
            "geometry": self._body(element, "2" if kind_of(element) else self._lod),
        }

    def _link(self, outer: str, inner: str) -> None:
        self._objects[outer].setdefault("children", []).append(inner)
        self._objects[inner].setdefault("parents", []).append(outer)

    def _body(self, element: Element, lod: str) -> list[_Json]:
        mesh, colour = element.mesh, {"value": self._colour(element)}
        found = solids_of(mesh) if mesh.is_closed else [[mesh]]
        shapes = ([*map(self._polygons, shells)] for shells in found)
        if not (solids := [[*filter(None, shells)] for shells in shapes if shells[0]]):
            return []
        kind: str = "Solid" if len(solids) == 1 else "MultiSolid"
        boundaries: Any = solids[0] if len(solids) == 1 else solids
        if not mesh.is_closed:
            kind, boundaries = "MultiSurface", solids[0][0]
        return [
            {"type": kind, "lod": lod, "boundaries": boundaries, "material": {"colour": colour}}
        ]

    def _outside(self, surfaces: Sequence[Surface]) -> _Json:
        meanings: list[_Json] = []
        polygons, values, colours = list[Any](), list[int](), list[int]()
        for host in surfaces:
            first = len(meanings)
            for number, each in enumerate((host, *host.fillings), start=first):
                stated = each.element.properties if self._scene.level < 4 else ()
                meaning = _attributes(each.element, stated) | {"globalId": each.element.id}
                if each is not host:
                    meaning |= {"type": each.kind, "parent": first}
                    meanings[first].setdefault("children", []).append(number)
                meanings.append({"type": f"{each.kind}Surface"} | meaning)
                polygons += (own := self._polygons(each.mesh, each.facets))
                values += [number] * len(own)
                colours += [self._colour(each.element)] * len(own)
        return {
            "type": "MultiSurface",
            "lod": self._lod,
            "boundaries": polygons,
            "semantics": {"surfaces": meanings, "values": values},
            "material": {"colour": {"values": colours}},
        }

    def _polygons(self, mesh: Mesh, facets: Iterable[Facet] | None = None) -> list[list[list[int]]]:
        points = self._scene.placement.to_map(mesh.vertices, self._crs) / self._metres
        steps = [*map(tuple, np.round((points - self._origin) / _STEP).astype(np.int64).tolist())]
        polygons = (
            [open_ring([steps[corner] for corner in ring]) for ring in facet.rings]
            for facet in facets or facets_of(mesh)
        )
        known = self._vertices
        return [
            [[known.setdefault(corner, len(known)) for corner in ring] for ring in rings if ring]
            for rings in polygons
            if rings[0]
        ]

    def _colour(self, element: Element) -> int:
        return self._colours.setdefault(element.parts[0].colour, len(self._colours))


def _attributes(named: Element | Place, properties: Iterable[Property]) -> _Json:
    values: _Json = {"name": named.name, "ifcClass": named.ifc_class}
    return values | {each.label: each.value for each in own_properties(properties)}
