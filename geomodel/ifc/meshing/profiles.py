"""The cross-sections of swept solids."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from geomodel.core.arrays import Floats, following, lengths
from geomodel.core.polygons import signed_area
from geomodel.ifc.meshing.axes import frame_of, operator_matrix, placed
from geomodel.ifc.meshing.curves import arc, ring_points
from geomodel.ifc.meshing.scale import Scale, Unsupported
from geomodel.ifc.schema import Entity

Region = list[Floats]
"""A counter-clockwise outline, and then its clockwise holes."""

_Corner = tuple[float, float, float | None]
"""The x and y of a right-angled corner, and the radius that rounds it."""

_SLOPES = ("FlangeSlope", "WebSlope", "LegSlope")


def regions_of(profile: Entity, scale: Scale) -> list[Region]:
    """Return the separate areas of a profile. Most have one."""
    kind = profile.is_a()
    if profile.get_argument(0) == "CURVE" and kind != "IfcCenterLineProfileDef":
        raise Unsupported("a profile that is a curve")
    if kind == "IfcCompositeProfileDef":
        return [region for each in profile.Profiles for region in regions_of(each, scale)]
    if kind == "IfcDerivedProfileDef":
        matrix = operator_matrix(profile.Operator)
        return [_wound(region, matrix) for region in regions_of(profile.ParentProfile, scale)]
    if kind in ("IfcArbitraryClosedProfileDef", "IfcArbitraryProfileDefWithVoids"):
        holes = profile.InnerCurves if kind.endswith("Voids") else ()
        rings = [ring_points(each, scale) for each in (profile.get_argument(2), *holes)]
        return [_wound(region) for region in (_less_voids(rings) if holes else [rings])]
    if kind not in _PARAMETRIC:
        raise Unsupported(kind)
    return [_wound(_PARAMETRIC[kind](profile, scale), frame_of(profile.get_argument(2)))]


def circle(radius: float, scale: Scale, other_radius: float | None = None) -> Floats:
    """Return a ring with a vertex on each axis, so that it has its true width."""
    radii = radius, other_radius or radius
    quarter = arc(radii, 0, math.pi / 2, scale)[:-1] / radii
    turned = quarter[:, ::-1] * (-1, 1)
    return np.concatenate([quarter, turned, -quarter, -turned]) * radii


def _less_voids(rings: Region) -> list[Region]:
    """Voids may overlap each other or reach over the edge, though the standard forbids it."""
    import shapely

    if shapely.Polygon(rings[0], rings[1:]).is_valid:
        return [rings]
    outline, *voids = (shapely.make_valid(shapely.Polygon(r), method="structure") for r in rings)
    parts = shapely.get_parts(outline.difference(shapely.union_all(voids)))
    return [[np.array(ring.coords)[:-1] for ring in shapely.get_rings(part)] for part in parts]


def _wound(rings: Region, matrix: Floats | None = None) -> Region:
    rings = rings if matrix is None else [placed(ring, matrix)[:, :2] for ring in rings]
    areas = [signed_area(ring) for ring in rings]
    if not all(areas):
        raise Unsupported("a profile has no area")
    return [r if (areas[n] > 0) == (n == 0) else r[::-1] for n, r in enumerate(rings)]


def _outline(corners: Sequence[_Corner], scale: Scale) -> Floats:
    points = np.array([corner[:2] for corner in corners], dtype=np.float64)
    if not any(corner[2] for corner in corners):
        return points
    sides = np.roll(points, -1, axis=0) - points
    radii = np.array([corner[2] or 0.0 for corner in corners])
    if (radii + np.roll(radii, -1) > np.abs(sides).sum(axis=1) + scale.hair).any():
        raise Unsupported("a profile's radii are larger than its sides")
    runs = []
    for n, radius in enumerate(radii):
        inward, onward = np.sign(sides[n - 1]), np.sign(sides[n])
        bend = arc((radius, radius), 0, math.pi / 2, scale) if radius else np.zeros((1, 2))
        runs.append(points[n] + radius * (onward - inward) + bend @ np.array([-onward, inward]))
    ring: Floats = np.concatenate(runs)
    return ring[lengths(ring - following(ring)) > scale.hair]


def _mirrored(half: list[_Corner], x: int, y: int) -> list[_Corner]:
    return half + [(x * across, y * up, radius) for across, up, radius in reversed(half)]


def _box(width: float, depth: float, radius: float | None, scale: Scale) -> Floats:
    x, y = width / 2, depth / 2
    return _outline([(-x, -y, radius), (x, -y, radius), (x, y, radius), (-x, y, radius)], scale)


def _hollow_rectangle(p: Entity, scale: Scale) -> Region:
    walls = 2 * p.WallThickness
    if walls >= min(p.XDim, p.YDim):
        raise Unsupported("a hollow section has no hollow")
    inner = _box(p.XDim - walls, p.YDim - walls, p.InnerFilletRadius, scale)
    return [_box(p.XDim, p.YDim, p.OuterFilletRadius, scale), inner]


def _hollow_circle(p: Entity, scale: Scale) -> Region:
    outer, share = circle(p.Radius, scale), 1 - p.WallThickness / p.Radius
    return [outer, outer * share] if share > 1e-9 else [outer]


def _trapezium(p: Entity, scale: Scale) -> Region:
    left = p.TopXOffset
    xs = np.array([0, p.BottomXDim, left + p.TopXDim, left])
    return [
        np.column_stack([xs - (xs.min() + xs.max()) / 2, np.array([-1, -1, 1, 1]) * p.YDim / 2])
    ]


def _section(corners: Callable[[dict[str, Any]], list[_Corner]]) -> Callable[..., Region]:
    """Make a reader of a rolled section from a function that gives its corners."""

    def read(profile: Entity, scale: Scale) -> Region:
        sizes = profile.get_info()
        if any(sizes.get(name) for name in _SLOPES):
            raise Unsupported("a section with sloping flanges")
        return [_outline(corners(sizes), scale)]

    return read


def _i(p: dict[str, Any]) -> list[_Corner]:
    x, y, web = p["OverallWidth"] / 2, p["OverallDepth"] / 2, p["WebThickness"] / 2
    under = y - p["FlangeThickness"]
    top = [(web, under, p["FilletRadius"]), (x, under, p.get("FlangeEdgeRadius")), (x, y, None)]
    return _mirrored(_mirrored(top[::-1], 1, -1), -1, 1)


def _l(p: dict[str, Any]) -> list[_Corner]:
    x, y, leg, edge = (
        (p["Width"] or p["Depth"]) / 2,
        p["Depth"] / 2,
        p["Thickness"],
        p["EdgeRadius"],
    )
    root = (leg - x, leg - y, p["FilletRadius"])
    return [(-x, -y, 0), (x, -y, 0), (x, leg - y, edge), root, (leg - x, y, edge), (-x, y, 0)]


def _u(p: dict[str, Any]) -> list[_Corner]:
    x, y = p["FlangeWidth"] / 2, p["Depth"] / 2
    under, web = y - p["FlangeThickness"], p["WebThickness"] - x
    top = [(web, under, p["FilletRadius"]), (x, under, p["EdgeRadius"]), (x, y, 0), (-x, y, 0)]
    return _mirrored(top, 1, -1)


def _t(p: dict[str, Any]) -> list[_Corner]:
    x, y, web = p["FlangeWidth"] / 2, p["Depth"] / 2, p["WebThickness"] / 2
    under = y - p["FlangeThickness"]
    stem = [(web, -y, p["WebEdgeRadius"]), (web, under, p["FilletRadius"])]
    return _mirrored([*stem, (x, under, p["FlangeEdgeRadius"]), (x, y, 0)], -1, 1)


def _c(p: dict[str, Any]) -> list[_Corner]:
    x, y, wall, lip = (
        p["Width"] / 2,
        p["Depth"] / 2,
        p["WallThickness"],
        p["Depth"] / 2 - p["Girth"],
    )
    inner = p["InternalFilletRadius"]
    outer = inner + wall if inner else 0
    inside = [(wall - x, y - wall, inner), (x - wall, y - wall, inner), (x - wall, lip, 0)]
    return _mirrored([*inside, (x, lip, 0), (x, y, outer), (-x, y, outer)], 1, -1)


def _z(p: dict[str, Any]) -> list[_Corner]:
    y, web = p["Depth"] / 2, p["WebThickness"] / 2
    x, under = p["FlangeWidth"] - web, p["FlangeThickness"] - y
    low = [(-web, -y, 0), (x, -y, 0), (x, under, p["EdgeRadius"]), (web, under, p["FilletRadius"])]
    return low + [(-across, -up, radius) for across, up, radius in low]


_PARAMETRIC: dict[str, Callable[[Entity, Scale], Region]] = {
    "IfcRectangleProfileDef": lambda p, s: [_box(p.get_argument(3), p.get_argument(4), 0, s)],
    "IfcRoundedRectangleProfileDef": lambda p, s: [_box(p.XDim, p.YDim, p.RoundingRadius, s)],
    "IfcRectangleHollowProfileDef": _hollow_rectangle,
    "IfcCircleProfileDef": lambda p, s: [circle(p.Radius, s)],
    "IfcCircleHollowProfileDef": _hollow_circle,
    "IfcEllipseProfileDef": lambda p, s: [circle(p.SemiAxis1, s, p.SemiAxis2)],
    "IfcTrapeziumProfileDef": _trapezium,
    "IfcIShapeProfileDef": _section(_i),
    "IfcLShapeProfileDef": _section(_l),
    "IfcUShapeProfileDef": _section(_u),
    "IfcTShapeProfileDef": _section(_t),
    "IfcCShapeProfileDef": _section(_c),
    "IfcZShapeProfileDef": _section(_z),
}
