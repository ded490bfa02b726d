"""Shapes that are given face by face: boundary representations, surface models and face sets."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise, zip_longest

import numpy as np

from geomodel.core.arrays import Floats, Ints
from geomodel.core.colour import Colour
from geomodel.core.mesh import Mesh
from geomodel.core.polygons import Polygon, fill_polygons
from geomodel.ifc.meshing.curves import checked_indices
from geomodel.ifc.meshing.cylinders import fill_on_cylinder
from geomodel.ifc.meshing.revolutions import REVOLUTIONS, fill_on_revolution
from geomodel.ifc.meshing.scale import Scale, Unsupported
from geomodel.ifc.meshing.topology import Topology
from geomodel.ifc.schema import Entity

Styles = Mapping[int, Colour]
"""Colours by the id of what is styled."""

# For the triangles that a terrain flags as a hole or a void. They stay, so that it has no gaps.
_VOID = Colour.visible(1, 1, 1, 0)


@dataclass(frozen=True, slots=True, eq=False)
class Patch:
    """The part of a shell that has one colour, or none of its own."""

    mesh: Mesh
    colour: Colour | None = None


Shell = list[Patch]


def brep(item: Entity, scale: Scale, styles: Styles) -> list[Shell]:
    """Return a solid's outer shell together with its voids."""
    outer = _shell(item.get_argument(0), scale, styles)
    sign = np.sign(Mesh.joined([patch.mesh for patch in outer]).volume) if len(item) > 1 else 0
    for void in item.Voids if len(item) > 1 else ():
        patches = _shell(void, scale, styles)
        is_wrong = Mesh.joined([patch.mesh for patch in patches]).volume * sign > 0
        outer += [Patch(p.mesh.flipped(), p.colour) if is_wrong else p for p in patches]
    return [outer]


def surface_model(item: Entity, scale: Scale, styles: Styles) -> list[Shell]:
    return [_shell(shell, scale, styles) for shell in item.get_argument(0)]


def triangle_set(item: Entity, scale: Scale, styles: Styles) -> list[Shell]:
    vertices = _listed_points(item, item.get_argument(4))
    faces = checked_indices(item.get_argument(3), len(vertices))
    colours = _mapped_colours(item)
    if item.is_a() == "IfcTriangulatedIrregularNetwork" and item.Flags:
        pairs = zip_longest(item.Flags, colours)
        colours = [_VOID if flag is not None and flag < 0 else colour for flag, colour in pairs]
    return [_by_colour(Mesh(vertices, faces), np.arange(len(faces)), colours)]


def polygon_set(item: Entity, scale: Scale, styles: Styles) -> list[Shell]:
    vertices = _listed_points(item, item.get_argument(3))
    polygons = [
        [face.get_argument(0), *(face.get_argument(1) if len(face) > 1 else ())]
        for face in item.get_argument(2)
    ]
    checked_indices([n for polygon in polygons for loop in polygon for n in loop], len(vertices))
    cleaned = [_cleaned([[n - 1 for n in loop] for loop in polygon]) for polygon in polygons]
    faces, sources = fill_polygons(vertices, cleaned)
    return [_by_colour(Mesh(vertices, faces), sources, _mapped_colours(item))]


def _listed_points(item: Entity, selection: tuple[object, ...] | None) -> Floats:
    points = np.array(item.get_argument(0).get_argument(0), dtype=np.float64)
    # The first release of IFC4 has triples of indices to normals in the selection's place.
    if selection and isinstance(selection[0], int):
        return points[checked_indices(selection, len(points))]
    return points


def _mapped_colours(item: Entity) -> list[Colour | None]:
    for colour_map in item.HasColours:
        opacity = 1.0 if colour_map.Opacity is None else colour_map.Opacity
        palette = [Colour.visible(r, g, b, opacity) for r, g, b in colour_map.Colours.ColourList]
        return [palette[n - 1] if 0 < n <= len(palette) else None for n in colour_map.ColourIndex]
    return []


def _shell(shell: Entity, scale: Scale, styles: Styles) -> Shell:
    topology = Topology(scale)
    flat: list[Polygon] = []
    curved: dict[int, tuple[Entity, Polygon]] = {}
    colours, of_shell = [], styles.get(shell.id())
    for number, face in enumerate(shell.get_argument(0)):
        polygon = _cleaned([topology.loop(bound) for bound in face.get_argument(0)])
        colours.append(styles.get(face.id(), of_shell))
        surface = None if face.is_a() == "IfcFace" else face.get_argument(1)
        if surface is not None and surface.is_a() != "IfcPlane":
            if surface.is_a() not in ("IfcCylindricalSurface", *REVOLUTIONS):
                raise Unsupported(surface.is_a())
            curved[number], polygon = (surface, polygon), []
        flat.append(polygon)
    vertices = topology.vertices
    faces, sources = ([each] for each in fill_polygons(vertices, flat))
    for number, (surface, polygon) in curved.items():
        if surface.is_a() in REVOLUTIONS:
            inside, triangles = fill_on_revolution(vertices, polygon, surface, scale)
            vertices = np.concatenate([vertices, inside])
        else:
            triangles = fill_on_cylinder(vertices, polygon, surface)
        faces.append(triangles)
        sources.append(np.full(len(faces[-1]), number))
    return _by_colour(Mesh(vertices, np.concatenate(faces)), np.concatenate(sources), colours)


def _cleaned(loops: list[list[int]]) -> Polygon:
    """Drop corners that repeat the one before, and loops that are then no more than a line."""
    loops = [
        loop if len(set(loop)) == len(loop) else [a for a, b in pairwise(loop + loop[:1]) if a != b]
        for loop in loops
    ]
    return [loop for loop in loops if len(loop) > 2]


def _by_colour(mesh: Mesh, sources: Ints, colours: list[Colour | None]) -> Shell:
    """`colours` has one for each face of the file, and `sources` that face for each triangle."""
    palette = {colour: n for n, colour in enumerate(dict.fromkeys(colours or [None]))}
    if len(palette) == 1:
        return [Patch(mesh.compacted(), *palette)] if len(mesh.faces) else []
    labels = np.array([palette[colour] for colour in colours]).take(sources, mode="clip")
    return [
        Patch(Mesh(mesh.vertices, mesh.faces[labels == n]).compacted(), colour)
        for colour, n in palette.items()
        if (labels == n).any()
    ]
