"""Where the vertical planes under a line cut the elements of a scene."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from geomodel.core.arrays import Floats
from geomodel.core.caps import crossings, enclosed
from geomodel.core.scene import Scene


def cut_scene(scene: Scene, line: shapely.LineString, crs: str) -> shapely.Geometry:
    """Return polygons for solids and lines for surfaces, in chainage and level."""
    boxes = scene.element_bounds
    corners = np.stack(
        [boxes[:, [0, 1, 1, 0], 0], boxes[:, [0, 0, 1, 1], 1], boxes[:, [0] * 4, 2]], 2
    )
    outlines = scene.placement.to_map(corners.reshape(-1, 3), crs)[:, :2].reshape(-1, 4, 2)
    shapes: list[shapely.Geometry] = []
    for row in np.flatnonzero(shapely.dwithin(line, shapely.polygons(outlines), 0.1)):
        for mesh in (part.mesh for part in scene.elements[row].parts):
            shapes += cut_triangles(scene.placement.to_map(mesh.vertices, crs)[mesh.faces], line)
    return shapely.GeometryCollection([shape for shape in shapes if not shape.is_empty])


def cut_triangles(triangles: Floats, line: shapely.LineString) -> Iterator[shapely.Geometry]:
    """Yield what each leg of the line cuts."""
    chainage, low, high = 0.0, triangles[:, :, :2].min(axis=1), triangles[:, :, :2].max(axis=1)
    for start, end in pairwise(shapely.get_coordinates(line)):
        length = float(np.linalg.norm(end - start))
        x, y = (end - start) / length
        is_near = ((low <= np.maximum(start, end)) & (high >= np.minimum(start, end))).all(axis=1)
        crossed = triangles if is_near.any() else triangles[:0]
        local = (crossed - [*start, 0]) @ np.array([[x, 0, y], [y, 0, -x], [0, 1, 0]])
        if len(sides := crossings(local + np.array([chainage, 0, 0]))):
            area, lines = enclosed(sides), shapely.union_all(shapely.linestrings(sides))
            shape = shapely.line_merge(lines) if area.is_empty else area
            yield shapely.clip_by_rect(shape, chainage, -1e5, chainage + length, 1e5)
        chainage += length
