"""The triangulation in plan that all of a model's surfaces share."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from geomodel.core.arrays import Floats, Ints

_MARGIN_SHARE = 0.04
_LEAST_MARGIN = 5.0
_FILL_POINTS = 2_500


@dataclass(frozen=True, slots=True, eq=False)
class Plan:
    """Counter-clockwise triangles over a convex outline, in map metres."""

    points: Floats
    triangles: Ints

    @property
    def areas(self) -> Floats:
        a, b, c = self.points[self.triangles.T]
        (x1, y1), (x2, y2) = (b - a).T, (c - a).T
        return np.asarray((x1 * y2 - x2 * y1) / 2)

    @property
    def outline(self) -> shapely.Polygon:
        return shapely.convex_hull(shapely.multipoints(self.points))


def plan_around(collars: Floats) -> Plan:
    """Return a plan over the collars' hull and a margin, with a point at every collar.

    Its first points are the collars, one for each spot.
    """
    origin = np.round(collars.mean(axis=0))
    collars = collars - origin
    collars = collars[np.unique(np.round(collars, 3), axis=0, return_index=True)[1]]
    margin = max(_LEAST_MARGIN, _MARGIN_SHARE * float(np.linalg.norm(np.ptp(collars, axis=0))))
    hull = shapely.convex_hull(shapely.multipoints(collars))
    outline = hull.buffer(margin, cap_style="square", join_style="mitre", mitre_limit=1.5)
    spacing = max(np.sqrt(outline.area / _FILL_POINTS), outline.length / _FILL_POINTS)

    rim = shapely.get_coordinates(outline.simplify(margin / 10).segmentize(spacing))[:-1]
    west, south, east, north = outline.bounds
    grid = np.mgrid[west:east:spacing, south:north:spacing].reshape(2, -1).T
    grid = grid[shapely.contains_xy(shapely.Polygon(rim).buffer(-spacing / 2), *grid.T)]
    grid = grid[KDTree(collars).query(grid)[0] > spacing / 2]

    points = np.vstack([collars, rim, grid])
    plan = Plan(points, Delaunay(points).simplices.astype(np.int64))
    # Rounding bends the rim's straight runs enough to leave slivers along them.
    on_rim = (plan.triangles >= len(collars)) & (plan.triangles < len(collars) + len(rim))
    sliver = on_rim.all(axis=1) & (plan.areas < 1e-6 * spacing**2)
    return Plan(points + origin, plan.triangles[~sliver])
