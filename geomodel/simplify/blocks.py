"""Levels 0 and 1: the footprint, and the block over it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from geomodel.core.facilities import Facility
from geomodel.core.mesh import Mesh
from geomodel.core.scene import Element, Part
from geomodel.simplify.solids import Plate, main_colour, rounded_off, tidy, without_holes

_PARAPET_M = 0.6
_JOINT_M, _FIN_M, _DETAIL_M, _LATTICE_M, _SMALLEST_COURT_M2 = 0.1, 0.4, 0.05, 1.5, 4.0


def footprint_of_building(standing: Sequence[Mesh], covering: Sequence[Mesh]) -> shapely.Geometry:
    """Return what its walls and base slabs enclose, less courtyards, ramps and garden walls."""
    ground = rounded_off(_shadow(standing), _JOINT_M)
    roofs, whole = _shadow(covering), without_holes(ground)
    holes = shapely.get_parts(whole - ground)
    courts = [h for h in holes if h.area > _SMALLEST_COURT_M2 and (h & roofs).area < h.area / 2]
    whole -= shapely.MultiPolygon(courts)
    roofed = whole & without_holes(roofs).buffer(_PARAPET_M, join_style="mitre")
    is_much_less = whole.area / 3 < roofed.area < 0.95 * whole.area
    found = rounded_off(roofed if is_much_less else whole, -_FIN_M)
    return (
        footprint_of_frame([*standing, *covering])
        if found.is_empty
        else tidy(found).simplify(_DETAIL_M)
    )


def footprint_of_frame(meshes: Sequence[Mesh]) -> shapely.Geometry:
    """Return the outline of something open, with the gaps between its members closed."""
    found = tidy(without_holes(rounded_off(_shadow(meshes), _LATTICE_M)).simplify(_DETAIL_M))
    return hull_of(meshes) if found.is_empty else found


def hull_of(meshes: Sequence[Mesh]) -> shapely.Geometry:
    corners = shapely.linestrings(np.vstack([mesh.vertices[:, :2] for mesh in meshes]))
    return corners.convex_hull.buffer(_DETAIL_M, join_style="mitre").simplify(_DETAIL_M / 2)


def footprint_and_block(
    facility: Facility, outline: shapely.Geometry, members: Sequence[Element]
) -> tuple[Element, Element]:
    """Both have the facility's own id and properties, and reach as low and as high as `members`."""
    levels = np.concatenate([each.mesh.bounds[:, 2] for each in members])
    block = Plate(np.eye(3), outline, float(levels.min()), float(levels.max())).solid()
    is_base = (block.vertices[block.faces, 2] < levels.min() + 1e-6).all(axis=1)
    flat = Mesh(block.vertices, block.faces[is_base]).compacted().flipped()
    place, path = facility.place, facility.elements[0].path
    path = (*path[: path.index(place)], place) if place in path else ()
    about = {"facility": facility.kind}
    named = Element(place.id, place.ifc_class, place.name, (), path, about, facility.properties)
    walls = [each for each in members if each.attributes["role"] == "wall"]
    colour = main_colour(*walls or members)._replace(alpha=1.0)
    return replace(named, parts=(Part(flat, colour),)), replace(named, parts=(Part(block, colour),))


def _shadow(meshes: Sequence[Mesh]) -> shapely.Geometry:
    return shapely.union_all(
        [Plate.in_plan(mesh).profile for mesh in meshes] or [shapely.Polygon()]
    )
