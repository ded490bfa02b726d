"""The volume of each body inside an outline."""

import numpy as np
import shapely

from geomodel.core.arrays import Floats
from geomodel.core.errors import InvalidOption
from geomodel.ground.block import Block


def check_outline(outline: shapely.Geometry) -> None:
    if not outline.is_valid or not outline.area:
        raise InvalidOption("The outline crosses itself or has no area. Draw it again.")


def volumes_inside(block: Block, outline: shapely.Geometry, above: float | None) -> Floats:
    """The outline is cut along the plan's triangles, in each of which a level is linear."""
    check_outline(outline)
    tree = block.plan.polygons
    touched = tree.query(outline, predicate="intersects")
    pieces = tree.geometries[touched]
    is_cut = ~np.isin(touched, tree.query(outline, predicate="contains"))
    pieces[is_cut] = shapely.intersection(pieces[is_cut], outline)
    has_area = shapely.area(pieces) > 0
    parts, owners = shapely.get_parts(
        shapely.constrained_delaunay_triangles(pieces[has_area]), return_index=True
    )
    corners = shapely.get_coordinates(parts).reshape(-1, 4, 2)[:, :3].reshape(-1, 2)
    triangles = touched[has_area][owners].repeat(3)
    at = block.plan.within(triangles, corners, np.ones(len(corners), dtype=bool))
    areas, gross = shapely.area(parts), np.zeros(len(block.bodies))
    floor = block.levels[-1, 0] if above is None else above
    for each in block.crossed(at):
        tops, bases = (_mean_above(a.reshape(-1, 3) - floor) for a in (each.tops, each.bases))
        gross[each.body] = (tops - bases) @ areas[each.points[::3] // 3]
    return block.net(gross)


def _mean_above(heights: Floats) -> Floats:
    """Return the mean over each triangle of a linear height, or of 0 where that is less."""
    low, middle, high = np.sort(heights, axis=1).T
    mean = heights.mean(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        peak = high**3 / (3 * (high - low) * (high - middle))
        pit = low**3 / (3 * (low - middle) * (low - high))
    return np.select([high <= 0, low >= 0, middle <= 0], [0, mean, peak], mean - pit)
