"""IfcOpenShell's OpenCASCADE kernel: slow, but it knows nearly every kind of shape."""

from functools import cache
from typing import Any

import numpy as np

from geomodel.core.colour import Colour
from geomodel.core.mesh import Mesh
from geomodel.ifc.meshing.faces import Patch, Shell
from geomodel.ifc.meshing.scale import MOST_SAG_M
from geomodel.ifc.schema import Entity


def kernel_item(item: Entity) -> list[Shell]:
    """Return an item in metres, without colours."""
    return [[Patch(patch.mesh) for patch in shell] for shell in _shells(_create(item))]


def kernel_element(element: Entity, representation: Entity) -> list[Shell]:
    """Return an element's body in its own axes and in metres, with its openings cut."""
    return _shells(_create(element, representation).geometry)


@cache
def kernel_settings() -> Any:
    # Late, as this takes longer than meshing a house does.
    import ifcopenshell.geom

    settings = ifcopenshell.geom.settings()
    settings.set("reorient-shells", True)
    settings.set("no-normals", True)
    settings.set("apply-default-materials", False)
    settings.set("surface-colour", True)
    settings.set("mesher-linear-deflection", MOST_SAG_M)
    return settings


def _create(*entities: Any) -> Any:
    from ifcopenshell.geom import create_shape

    return create_shape(kernel_settings(), *entities)


def _shells(geometry: Any) -> list[Shell]:
    """Split a shape by representation item and colour, so that touching solids stay apart."""
    vertices = np.frombuffer(geometry.verts_buffer, dtype=np.float64).reshape(-1, 3)
    faces = np.frombuffer(geometry.faces_buffer, dtype=np.int32).reshape(-1, 3).astype(np.int64)
    items = np.frombuffer(geometry.item_ids_buffer, dtype=np.int32)
    styles = np.frombuffer(geometry.material_ids_buffer, dtype=np.int32)
    colours = [_colour(material) for material in geometry.materials]
    return [
        [
            Patch(
                Mesh(vertices, faces[(items == item) & (styles == style)]).compacted(),
                colours[style] if style >= 0 else None,
            )
            for style in np.unique(styles[items == item])
        ]
        for item in np.unique(items)
    ]


def _colour(material: Any) -> Colour | None:
    channels = material.diffuse.r(), material.diffuse.g(), material.diffuse.b()
    if not np.isfinite(channels).all():
        return None
    return Colour.visible(
        *channels, 1 - material.transparency if material.has_transparency() else 1
    )
