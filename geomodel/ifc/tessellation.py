"""Triangles for IFC elements, from IfcOpenShell's OpenCASCADE kernel."""

import os
from collections.abc import Iterator
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from ifcopenshell import entity_instance

from geomodel.core.colour import Colour
from geomodel.core.mesh import Mesh
from geomodel.core.scene import Part
from geomodel.ifc.colours import default_colour

_NOT_BODIES = {
    "axis", "footprint", "box", "annotation", "profile", "clearance", "lighting", "cog",
    "surveypoints", "plan", "reference",
}  # fmt: skip

_Piece = tuple[Mesh, Colour | None]


def elements_with_bodies(model: ifcopenshell.file) -> list[entity_instance]:
    """Return the physical elements that have a shape. Openings and spaces are not among them."""
    return [
        element
        for element in model.by_type("IfcElement")
        if not element.is_a("IfcFeatureElementSubtraction")
        and not element.is_a("IfcVirtualElement")
        and element.Representation is not None
        and any(
            (shape.RepresentationIdentifier or "").lower() not in _NOT_BODIES and shape.Items
            for shape in element.Representation.Representations or ()
        )
    ]


def tessellate(
    model: ifcopenshell.file, elements: list[entity_instance]
) -> Iterator[tuple[int, tuple[Part, ...]]]:
    """Yield the entity id and parts of each element that gives triangles, in any order."""
    settings = ifcopenshell.geom.settings()
    settings.set("reorient-shells", True)
    settings.set("no-normals", True)
    settings.set("apply-default-materials", False)
    threads = min(len(os.sched_getaffinity(0)), 4) if hasattr(os, "sched_getaffinity") else 1
    iterator = ifcopenshell.geom.iterator(settings, model, threads, include=elements)
    pieces: dict[str, list[_Piece]] = {}
    more = iterator.initialize()
    while more:
        shape: Any = iterator.get()
        if shape.geometry.id not in pieces:
            pieces[shape.geometry.id] = _pieces(shape.geometry)
        transform = np.array(shape.transformation.matrix).reshape(4, 4).T
        fallback = default_colour(model.by_id(shape.id))
        parts = [Part(mesh, own or fallback, transform) for mesh, own in pieces[shape.geometry.id]]
        if parts:
            yield shape.id, tuple(parts)
        more = bool(iterator.next())


def _pieces(geometry: Any) -> list[_Piece]:
    """Split a shape by representation item and colour, so that touching solids stay apart."""
    vertices = np.frombuffer(geometry.verts_buffer, dtype=np.float64).reshape(-1, 3)
    faces = np.frombuffer(geometry.faces_buffer, dtype=np.int32).reshape(-1, 3).astype(np.int64)
    if not len(faces) or not np.isfinite(vertices).all():
        return []
    items = np.frombuffer(geometry.item_ids_buffer, dtype=np.int32)
    styles = np.frombuffer(geometry.material_ids_buffer, dtype=np.int32)
    colours = [_colour(material) for material in geometry.materials]
    pieces = []
    for item, style in np.unique(np.column_stack([items, styles]), axis=0):
        mesh = Mesh(vertices, faces[(items == item) & (styles == style)]).compacted()
        if mesh.is_closed and mesh.volume < 0:
            mesh = mesh.flipped()
        pieces.append((mesh, colours[style] if style >= 0 else None))
    return pieces


def _colour(material: Any) -> Colour | None:
    diffuse = material.diffuse
    channels = np.array([diffuse.r(), diffuse.g(), diffuse.b()])
    if not np.isfinite(channels).all():
        return None
    transparency = material.transparency if material.has_transparency() else 0.0
    # Wholly clear glass could be neither seen nor picked.
    alpha = float(np.clip(1 - transparency, 0.15, 1))
    red, green, blue = np.clip(channels, 0, 1).tolist()
    return Colour(red, green, blue, alpha)
