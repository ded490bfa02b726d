"""Fences and horizontal slices, as each unit's triangles in easting, northing and level."""

from itertools import pairwise

import numpy as np
import shapely

from geomodel.core.arrays import Floats
from geomodel.core.booleans import slice_at
from geomodel.core.errors import InvalidOption
from geomodel.ground.base import Ground
from geomodel.ground.sections import Section


def fence_of(section: Section) -> dict[str, Floats]:
    points, bends = shapely.get_coordinates(section.line), section.bends
    fence = {}
    for unit, face in section.faces.items():
        panels = [face & shapely.box(start, -1e5, end, 1e5) for start, end in pairwise(bends)]
        chainages, levels = _triangles(panels).transpose(2, 0, 1)
        fence[unit] = np.stack(
            [*(np.interp(chainages, bends, a) for a in points.T), levels], axis=2
        )
    return fence


def slice_of(model: Ground, level: float) -> dict[str, Floats]:
    shapes, top = dict[str, list[shapely.Geometry]](), max(s.top_level for s in model.strata)
    if not model.base_level < level < top:
        raise InvalidOption(
            f"The model lies between the levels {model.base_level:g} and {top:.2f} m. "
            "Give one between them."
        )
    for mass, mesh in model.solids:
        if mass.base_level < level < mass.top_level:
            shapes.setdefault(mass.unit, []).append(slice_at(mesh, level))
    return {
        unit: np.pad(_triangles(each), ((0, 0), (0, 0), (0, 1)), constant_values=level)
        for unit, each in shapes.items()
    }


def _triangles(shapes: list[shapely.Geometry]) -> Floats:
    parts = shapely.get_parts(shapes)
    meshes = shapely.constrained_delaunay_triangles(parts[shapely.area(parts) > 0])
    return np.asarray(shapely.get_coordinates(meshes).reshape(-1, 4, 2)[:, :3])
