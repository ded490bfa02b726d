"""The shapes of a published structure, from its layer's shapefile."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import IO

import numpy as np
import shapely

from geomodel.core.colour import Colour
from geomodel.core.crs import metres_per_unit, reproject
from geomodel.core.mesh import Mesh
from geomodel.core.placement import Placement
from geomodel.core.scene import Element, Part, Property, Scene
from geomodel.formats.multipatch import read_shapes
from geomodel.ground.foundations import CLASSES, is_foundation
from portal.layers.models import Layer
from portal.layers.shapes import folder_of, shapefile
from portal.structures.models import AssetVersion


def along(layer: Layer, line: shapely.Geometry, line_crs: str) -> Iterator[Scene]:
    """Yield what a structure has along a line or in an area, if it has anything."""
    with shapefile(folder_of(layer)) as (file, crs):
        there = shapely.transform(
            line, lambda p: reproject(p, line_crs, crs) / metres_per_unit(crs)
        )
        parts = _parts(file, crs, lambda _, box: bool(there.intersects(box)))
    if parts:
        yield Scene(layer.name, (Element("", "", layer.name, parts),), Placement(crs))


def foundations_of(version: AssetVersion) -> Scene:
    """The rows of a version's elements are in the order of its shapes."""
    numbers = {pk: n for n, pk in enumerate(version.elements.values_list("pk", flat=True))}
    found = {}
    for row in version.elements.filter(ifc_class__in=CLASSES).defer("search_text"):
        kinds = tuple(Property(**p) for p in row.properties if p["name"] == "PredefinedType")
        element = Element(row.global_id, row.ifc_class, row.name, (), (), {"type": row.type}, kinds)
        if is_foundation(element):
            found[numbers[row.pk]] = element
    with shapefile(folder_of(version.layer)) as (file, crs):
        parts = _parts(file, crs, lambda number, _: number in found)
    elements = (replace(e, parts=(part,)) for e, part in zip(found.values(), parts, strict=True))
    return Scene(version.asset.name, tuple(elements), Placement(crs))


def _parts(
    file: IO[bytes], crs: str, is_wanted: Callable[[int, shapely.Polygon], bool]
) -> tuple[Part, ...]:
    return tuple(
        Part(
            Mesh(each * metres_per_unit(crs), np.arange(len(each)).reshape(-1, 3)).flipped(),
            Colour(0, 0, 0),
        )
        for each in read_shapes(file, is_wanted)
    )
