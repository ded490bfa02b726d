"""Lays a plan over an outline, with a node at each hole and small triangles between them."""

from itertools import pairwise

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from geomodel.core.arrays import Floats
from geomodel.core.errors import InvalidOption
from geomodel.ground.estimation.idw import nearest
from geomodel.ground.plan import Plan, edges_of

_MARGIN_SHARE = 0.04
_LEAST_MARGIN = 5.0
_EVEN_NODES = 1_200
_NODES_PER_HOLE, _MOST_MORE_NODES = 14, 30_000
# A cell is quartered while it is wider than this share of the way to the third nearest hole.
_FINENESS = 0.3
_FINEST = 0.5
_APART = 0.01
_MOST_SPLITS = 20


def buffered_hull(points: Floats, margin: float | None) -> shapely.Polygon:
    if margin is None:
        margin = max(_LEAST_MARGIN, _MARGIN_SHARE * float(np.linalg.norm(np.ptp(points, axis=0))))
    hull = shapely.convex_hull(shapely.multipoints(points))
    outline = hull.buffer(margin, cap_style="square", join_style="mitre", mitre_limit=1.5)
    return outline.simplify(margin / 10)


def plan_over(outline: shapely.Polygon, holes: Floats, more: Floats, even_nodes: int = 0) -> Plan:
    """Its first nodes are those of `holes` and then of `more` that lie inside, as far as they can.

    `even_nodes` asks for at least so many, spread evenly.
    """
    origin = np.round(shapely.get_coordinates(outline).mean(axis=0))
    outline = shapely.transform(outline, lambda points: points - origin)
    count = max(_EVEN_NODES, even_nodes)
    spacing = max(np.sqrt(outline.area / count), outline.length / count)
    fixed = np.vstack([holes, more]) - origin
    fixed = fixed[shapely.contains_xy(outline.buffer(-_APART), *fixed.T)]
    fixed = np.delete(fixed, KDTree(fixed).query_pairs(_APART, output_type="ndarray")[:, 1], axis=0)

    fill, widths = _cells(outline, spacing, holes - origin)
    is_clear = shapely.contains_xy(outline.buffer(-spacing / 3), *fill.T)
    if len(fixed):
        is_clear &= KDTree(fixed).query(fill)[0] > widths / 2
    outline = _through(outline, holes - origin)
    rings = shapely.get_rings(outline.segmentize(spacing))
    plan = conforming(np.vstack([fixed, fill[is_clear]]), [*map(shapely.get_coordinates, rings)])
    is_inside = shapely.contains_xy(outline, *plan.points[plan.triangles].mean(axis=1).T)
    used, triangles = np.unique(plan.triangles[is_inside], return_inverse=True)
    return Plan(plan.points[used] + origin, triangles)


def _through(outline: shapely.Polygon, holes: Floats) -> shapely.Polygon:
    """Return the outline with a corner at each hole that lies on it."""
    plain = outline.simplify(_APART)
    on_rim = holes[shapely.dwithin(outline.boundary, shapely.points(holes), _APART)]
    snapped = shapely.snap(plain, shapely.multipoints(on_rim), 2 * _APART) if len(on_rim) else plain
    return snapped if snapped.is_valid else plain


def _cells(outline: shapely.Polygon, spacing: float, holes: Floats) -> tuple[Floats, Floats]:
    """Return the middles and the widths of a quadtree's cells."""
    west, south, east, north = outline.bounds
    middles = np.mgrid[west:east:spacing, south:north:spacing].reshape(2, -1).T + spacing / 2
    middles = middles[shapely.contains_xy(outline.buffer(spacing), *middles.T)]
    widths = np.full(len(middles), spacing)
    quarters = np.array([[-1, -1], [1, -1], [-1, 1], [1, 1]]) / 4
    allowed = min(_NODES_PER_HOLE * len(holes), _MOST_MORE_NODES) // 3
    while allowed:
        coarseness = widths / (_FINENESS * nearest(holes, middles, 3)[0][:, -1] + _FINEST)
        worst = max(1.0, coarseness.max() / 1.5)
        split = np.argsort(-coarseness, kind="stable")[: min(allowed, (coarseness > worst).sum())]
        if not len(split):
            break
        parts = middles[split, None] + widths[split, None, None] * quarters
        middles = np.vstack([np.delete(middles, split, axis=0), parts.reshape(-1, 2)])
        widths = np.concatenate([np.delete(widths, split), widths[split].repeat(4) / 2])
        allowed -= len(split)
    # Rows are staggered, since a square has no best diagonal.
    middles[:, 0] += widths * (np.floor((middles[:, 1] - south) / widths) % 2 - 0.5) / 2.5
    return middles, widths


def conforming(inner: Floats, rings: list[Floats]) -> Plan:
    """Return a Delaunay triangulation, with each side of the rings halved until it is an edge."""
    # Points far outside keep the rings off the hull, where rounding would leave slivers.
    frame = 4 * np.abs(rings[0]).max() * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    starts = np.cumsum([len(inner), *(len(ring) - 1 for ring in rings)])
    nodes = [np.arange(*span) for span in pairwise(starts)]
    sides = np.vstack([np.column_stack([ring, np.roll(ring, -1)]) for ring in nodes])
    points = np.vstack([inner, *(ring[:-1] for ring in rings), frame])
    for _ in range(_MOST_SPLITS):
        triangles = Delaunay(points).simplices.astype(np.int64)
        key = np.array([len(points), 1])
        is_missing = ~np.isin(sides @ key, edges_of(triangles) @ key)
        if not is_missing.any():
            return Plan(points, triangles)
        (start, end), middle = sides[is_missing].T, len(points) + np.arange(is_missing.sum())
        points = np.vstack([points, (points[start] + points[end]) / 2])
        halves = np.column_stack([start, middle]), np.column_stack([middle, end])
        sides = np.vstack([sides[~is_missing], *halves])
    raise InvalidOption("The outline has a spike or a slit too narrow to model. Draw it again.")
