"""Curves as rows of points in space."""

import math
from collections.abc import Callable

import numpy as np

from geomodel.core.arrays import Floats, Ints, cross, lengths
from geomodel.ifc.meshing.axes import frame_of, placed, triple
from geomodel.ifc.meshing.scale import Scale, Unsupported
from geomodel.ifc.meshing.splines import spline_points
from geomodel.ifc.schema import Entity

CONICS = ("IfcCircle", "IfcEllipse")
# Exporters round the angles of arcs, so their ends miss the next segment by this much.
_MOST_GAP_M = 0.002


def curve_points(curve: Entity, scale: Scale) -> Floats:
    """Return a bounded curve from its start to its end, which for a closed one is the same."""
    if (reader := _READERS.get(curve.is_a())) is None:
        raise Unsupported(curve.is_a())
    points = reader(curve, scale)
    moves = np.abs(points[1:] - points[:-1]).max(axis=1) > scale.hair
    return points if moves.all() else points[np.append(True, moves)]


def ring_points(curve: Entity, scale: Scale) -> Floats:
    """Return a closed curve in its plane, with no point repeated."""
    points = curve_points(curve, scale)[:, :2]
    points = points[:-1] if math.dist(points[0], points[-1]) < 10 * scale.hair else points
    if len(points) < 3:
        raise Unsupported("an outline has no area")
    return points


def arc(radii: tuple[float, float], start: float, sweep: float, scale: Scale) -> Floats:
    """Return part of an ellipse around the origin of a plane, with both its ends."""
    steps = scale.steps(max(radii), sweep)
    angles = start + np.arange(steps + 1) * (sweep / steps)
    return np.array([radii[0] * np.cos(angles), radii[1] * np.sin(angles)]).T


def conic_between(
    conic: Entity, ends: tuple[Floats | float, Floats | float], forward: bool, scale: Scale
) -> Floats:
    """Return a circle or an ellipse between two points or angles; all of it if they are one."""
    matrix = frame_of(conic.get_argument(0))
    radii = conic.get_argument(1), conic.get_argument(len(conic) - 1)

    def angle(end: Floats | float) -> float:
        if not isinstance(end, np.ndarray):
            return end
        x, y = (end - matrix[:3, 3]) @ matrix[:3, :2]
        return math.atan2(y / radii[1], x / radii[0])

    start, end = map(angle, ends)
    sweep = (end - start if forward else start - end) % math.tau
    if min(sweep, math.tau - sweep) * max(radii) < scale.hair:
        sweep = math.tau
    return placed(arc(radii, start, sweep if forward else -sweep, scale), matrix)


def _polyline(curve: Entity, scale: Scale) -> Floats:
    return np.array([triple(point) for point in curve.get_argument(0)], dtype=np.float64)


def _indexed(curve: Entity, scale: Scale) -> Floats:
    given = np.array(curve.Points.CoordList, dtype=np.float64)
    points = np.zeros((len(given), 3))
    points[:, : given.shape[1]] = given
    runs = []
    for segment in curve.Segments or ():
        run = points[checked_indices(segment.get_argument(0), len(points))]
        runs.append(_arc_through(run, scale) if segment.is_a() == "IfcArcIndex" else run)
    return np.concatenate(runs) if runs else points


def checked_indices(numbers: object, count: int) -> Ints:
    """Return IFC's indices, which count from 1, as numpy's."""
    indices = np.array(numbers, dtype=np.int64) - 1
    if indices.min() < 0 or indices.max() >= count:
        raise ValueError("an index points outside its list")
    return indices


def _arc_through(points: Floats, scale: Scale) -> Floats:
    start, middle, end = points
    a, b = middle - start, end - start
    normal = cross(a, b)
    if lengths(normal) <= scale.hair * lengths(b):
        return points
    to_centre = cross((a @ a) * b - (b @ b) * a, normal) / (2 * normal @ normal)
    radius = float(lengths(to_centre))
    axes = np.array([-to_centre, cross(to_centre, normal / lengths(normal))]) / radius
    x, y = axes @ (b - to_centre)
    inner = arc((radius, radius), 0, math.atan2(y, x) % math.tau, scale)[1:-1]
    return np.vstack([start, start + to_centre + inner @ axes if len(inner) else middle, end])


def _composite(curve: Entity, scale: Scale) -> Floats:
    runs: list[Floats] = []
    for segment in curve.get_argument(0):
        if segment.is_a() != "IfcCompositeCurveSegment":
            raise Unsupported(segment.is_a())
        run = curve_points(segment.get_argument(2), scale)
        run = run if segment.get_argument(1) else run[::-1]
        if runs and math.dist(runs[-1][-1], run[0]) * scale.metres > _MOST_GAP_M:
            raise Unsupported("the segments of a curve do not join")
        runs.append(run[1:] if runs and len(run) > 1 else run)
    points = np.concatenate(runs)
    if len(points) > 3 and math.dist(points[0], points[-1]) * scale.metres < _MOST_GAP_M / 20:
        points[-1] = points[0]
    return points


def _trimmed(curve: Entity, scale: Scale) -> Floats:
    basis, *trims, forward, master = (curve.get_argument(n) for n in range(5))
    start, end = (_trim(trim, master) for trim in trims)
    if basis.is_a() in CONICS:
        first, last = (e if isinstance(e, np.ndarray) else e * scale.radians for e in (start, end))
        return conic_between(basis, (first, last), forward, scale)
    if basis.is_a() != "IfcLine":
        raise Unsupported(f"a trimmed {basis.is_a()}")
    origin, direction = np.array(triple(basis.Pnt)), np.array(triple(basis.Dir.Orientation))
    step = direction * basis.Dir.Magnitude / lengths(direction)
    return np.array([e if isinstance(e, np.ndarray) else origin + e * step for e in (start, end)])


def _trim(choices: tuple[Entity, ...], master: str) -> Floats | float:
    """Return an end as a point or a parameter, whichever the file prefers."""
    chosen = max(
        choices, key=lambda c: (c.is_a() == "IfcCartesianPoint") != (master == "PARAMETER")
    )
    if chosen.is_a() == "IfcCartesianPoint":
        return np.array(triple(chosen), dtype=np.float64)
    return float(chosen.get_argument(0))


def _whole_conic(curve: Entity, scale: Scale) -> Floats:
    return conic_between(curve, (0.0, 0.0), True, scale)


_READERS: dict[str, Callable[[Entity, Scale], Floats]] = {
    "IfcPolyline": _polyline,
    "IfcIndexedPolyCurve": _indexed,
    "IfcCompositeCurve": _composite,
    "Ifc2DCompositeCurve": _composite,
    "IfcTrimmedCurve": _trimmed,
    "IfcCircle": _whole_conic,
    "IfcEllipse": _whole_conic,
    "IfcBSplineCurveWithKnots": spline_points,
    "IfcRationalBSplineCurveWithKnots": spline_points,
}
