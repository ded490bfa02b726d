"""CityJSON 2.0: a generic object for each element, and a group for each place that holds any."""

import json
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from geomodel.core.arrays import Ints, distinct_rows
from geomodel.core.crs import metres_per_unit
from geomodel.core.mesh import Mesh, has_three_corners
from geomodel.core.report import Report
from geomodel.core.scene import Element, Property, Scene
from geomodel.core.shells import solids_of
from geomodel.formats.geology import own_properties
from geomodel.formats.options import Options

_Json = dict[str, Any]

_STEP = 0.0001


def write_cityjson(scene: Scene, path: Path, options: Options, report: Report) -> None:
    shapes = [solids_of(e.mesh) if e.mesh.is_closed else [[e.mesh]] for e in scene.elements]
    whole = Mesh.joined([shell for solids in shapes for solid in solids for shell in solid])
    points = scene.placement.to_map(whole.vertices, options.crs) / metres_per_unit(
        options.crs or ""
    )
    origin = np.floor(points.min(axis=0))
    steps = np.round((points - origin) / _STEP).astype(np.int64)
    first, merged = distinct_rows(steps)
    sizes = np.cumsum(
        [len(shell.faces) for solids in shapes for solid in solids for shell in solid]
    )
    # Rounding makes a line of a sliver, and a ring may not repeat a vertex.
    shells = (each[has_three_corners(each)] for each in np.split(merged[whole.faces], sizes[:-1]))

    colours = [*dict.fromkeys(each.parts[0].colour for each in scene.elements)]
    objects = _groups(scene)
    for each, solids in zip(scene.elements, shapes, strict=True):
        numbered = [[next(shells) for _ in solid] for solid in solids]
        numbered = [[*filter(len, solid)] for solid in numbered if len(solid[0])]
        material = {"material": {"colour": {"value": colours.index(each.parts[0].colour)}}}
        objects[each.id] = {
            "type": "GenericCityObject",
            "attributes": _attributes(each.name, each.ifc_class, each.properties)
            | {**each.attributes},
            "geometry": [_geometry(each, numbered) | material] if numbered else [],
        } | ({"parents": [each.path[-1].id]} if each.path else {})
    metadata: _Json = {
        "title": scene.name,
        "geographicalExtent": [*points.min(axis=0), *points.max(axis=0)],
    }
    if options.crs and "[" not in options.crs:
        metadata["referenceSystem"] = (
            f"https://www.opengis.net/def/crs/{options.crs.replace(':', '/0/')}"
        )
    materials = [
        {"name": c.paled(0), "diffuseColor": c[:3], "transparency": 1 - c.alpha} for c in colours
    ]
    city = {
        "type": "CityJSON",
        "version": "2.0",
        "transform": {"scale": [_STEP] * 3, "translate": origin.tolist()},
        "metadata": metadata,
        "CityObjects": objects,
        "vertices": steps[first].tolist(),
        "appearance": {"materials": materials},
    }
    path.write_text(json.dumps(city, separators=(",", ":"), allow_nan=False), encoding="utf-8")


def _groups(scene: Scene) -> dict[str, _Json]:
    facts, groups = {b.place: b.properties for b in scene.tree}, dict[str, _Json]()
    for each in scene.elements:
        for number, place in enumerate(each.path):
            if place.id not in groups:
                about = _attributes(place.name, place.ifc_class, facts.get(place, ()))
                groups[place.id] = {"type": "CityObjectGroup", "attributes": about, "children": {}}
                groups[place.id] |= {"parents": [each.path[number - 1].id]} if number else {}
        for outer, inner in pairwise([*(place.id for place in each.path), each.id]):
            groups[outer]["children"][inner] = None
    return {key: group | {"children": [*group["children"]]} for key, group in groups.items()}


def _attributes(name: str, ifc_class: str, properties: Iterable[Property]) -> _Json:
    values: _Json = {"name": name, "ifcClass": ifc_class}
    return values | {each.label: each.value for each in own_properties(properties)}


def _geometry(element: Element, solids: list[list[Ints]]) -> _Json:
    nested: Any = [[faces[:, None].tolist() for faces in solid] for solid in solids]
    if not element.mesh.is_closed:
        return {"type": "MultiSurface", "lod": "2", "boundaries": nested[0][0]}
    kind, boundaries = ("Solid", nested[0]) if len(nested) == 1 else ("MultiSolid", nested)
    return {"type": kind, "lod": "2", "boundaries": boundaries}
