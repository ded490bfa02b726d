"""Fences and horizontal slices, as each unit's triangles in easting, northing and level."""

from itertools import pairwise

import numpy as np
import shapely

from geomodel.core.arrays import Floats
from geomodel.core.booleans import slice_at
from geomodel.core.errors import InvalidOption
from geomodel.ground.model import GroundModel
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


def slice_of(model: GroundModel, level: float) -> dict[str, Floats]:
    block, shapes = model.block, dict[str, list[shapely.Geometry]]()
    if not model.base_level < level < block.levels[0].max():
        raise InvalidOption(
            f"The model lies between the levels {model.base_level:g} and "
            f"{block.levels[0].max():.2f} m. Give one between them."
        )
    for number, body in enumerate(block.bodies):
        if len(body.tops) and body.bases.min() < level < body.tops.max():
            solid = block.solids[number]
            shapes.setdefault(body.unit, []).extend([slice_at(solid, level)] if solid else [])
    return {
        unit: np.pad(_triangles(each), ((0, 0), (0, 0), (0, 1)), constant_values=level)
        for unit, each in shapes.items()
    }


def _triangles(shapes: list[shapely.Geometry]) -> Floats:
    parts = shapely.get_parts(shapes)
    meshes = shapely.constrained_delaunay_triangles(parts[shapely.area(parts) > 0])
    return np.asarray(shapely.get_coordinates(meshes).reshape(-1, 4, 2)[:, :3])
