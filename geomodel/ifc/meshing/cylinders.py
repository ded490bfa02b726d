"""Faces that lie on a cylinder."""

import math

import numpy as np

from geomodel.core.arrays import Floats, Ints
from geomodel.core.polygons import Polygon, fill_rings, signed_area
from geomodel.ifc.meshing.axes import frame_of
from geomodel.ifc.meshing.scale import Unsupported
from geomodel.ifc.schema import Entity

_Triangle = tuple[int, int, int]

_MOST_SPAN = math.radians(35)


def fill_on_cylinder(vertices: Floats, polygon: Polygon, surface: Entity) -> Ints:
    """Unroll a face and triangulate it, so that no triangle reaches far around the axis."""
    if not polygon:
        raise Unsupported("a curved face has no bounds")
    matrix = frame_of(surface.get_argument(0))
    rings = [_unrolled((vertices[loop] - matrix[:3, 3]) @ matrix[:3, :3]) for loop in polygon]
    if len(rings) == 1 and (strip := _strip(rings[0])) is not None:
        return np.array(polygon[0])[strip]
    areas = [signed_area(ring) for ring in rings]
    outer, *holes = sorted(range(len(rings)), key=lambda n: -abs(areas[n]))
    middle = (rings[outer][:, 0].min() + rings[outer][:, 0].max()) / 2
    for hole in holes:
        rings[hole][:, 0] += round((middle - rings[hole][0, 0]) / math.tau) * math.tau
    ways = {n: 1 if (areas[n] > 0) == (n == outer) else -1 for n in (outer, *holes)}
    ordered = [rings[n][::way] for n, way in ways.items()]
    points = np.concatenate(ordered)
    faces = _narrowed(points, fill_rings(ordered))
    if np.ptp(points[faces, 0], axis=1).max() > _MOST_SPAN:
        raise Unsupported("a face on a cylinder needs vertices inside it")
    numbers = np.concatenate([polygon[n][::way] for n, way in ways.items()])
    return np.asarray(numbers[faces[:, :: ways[outer]]])


def _unrolled(points: Floats) -> Floats:
    """Return the angle and the height of each point of a loop."""
    angles = np.arctan2(points[:, 1], points[:, 0])
    laps = np.round((angles - np.concatenate([angles[-1:], angles[:-1]])) / math.tau)
    if laps.sum():
        raise Unsupported("a loop goes around its cylinder")
    return np.array([angles - math.tau * np.cumsum(laps), points[:, 2]]).T


def _strip(ring: Floats) -> list[_Triangle] | None:
    """Zip up a ring that goes once out and once back around the axis, as most do."""
    angles = ring[:, 0].round(7).tolist()
    count = len(angles)
    ahead = behind = angles.index(min(angles))
    faces = []
    behind += count
    ahead += 1
    while ahead + 1 < behind:
        next_ahead, next_behind = angles[(ahead + 1) % count], angles[(behind - 1) % count]
        if next_ahead < angles[ahead % count] or next_behind < angles[behind % count]:
            return None
        corners = [angles[ahead % count], angles[behind % count], min(next_ahead, next_behind)]
        if max(corners) - min(corners) > _MOST_SPAN:
            return None
        if next_ahead <= next_behind:
            faces.append((behind % count, ahead % count, (ahead := ahead + 1) % count))
        else:
            faces.append((ahead % count, (behind - 1) % count, behind % count))
            behind -= 1
    return faces


def _narrowed(points: Floats, faces: Ints) -> Ints:
    """Flip inner edges for as long as that makes one span a smaller angle."""
    xs, ys = points.T.tolist()
    apex = {(t[n - 2], t[n - 1]): t[n] for t in faces.tolist() for n in range(3)}

    def turn(a: int, b: int, c: int) -> float:
        return float((xs[b] - xs[a]) * (ys[c] - ys[a]) - (ys[b] - ys[a]) * (xs[c] - xs[a]))

    waiting = list(apex)
    while waiting:
        a, b = waiting.pop()
        c, d = apex.get((a, b)), apex.get((b, a))
        if c is None or d is None or abs(xs[c] - xs[d]) >= abs(xs[a] - xs[b]) - 1e-9:
            continue
        if (c, d) not in apex and (d, c) not in apex and min(turn(c, a, d), turn(d, b, c)) > 1e-12:
            del apex[a, b], apex[b, a]
            apex |= {(c, a): d, (a, d): c, (d, c): a, (d, b): c, (b, c): d, (c, d): b}
            waiting += [(c, a), (a, d), (d, b), (b, c)]
    return np.array([(a, b, c) for (a, b), c in apex.items() if a < b and a < c])
