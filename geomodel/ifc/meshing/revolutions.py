"""Faces on a surface of revolution that are bounded by two meridians and two circles."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from geomodel.core.arrays import Floats, Ints
from geomodel.core.polygons import Polygon
from geomodel.ifc.meshing.axes import frame, frame_of, placed, triple
from geomodel.ifc.meshing.scale import Scale, Unsupported
from geomodel.ifc.schema import Entity

REVOLUTIONS = ("IfcSurfaceOfRevolution", "IfcToroidalSurface", "IfcSphericalSurface")
_SAME_M = 1e-5


def fill_on_revolution(
    vertices: Floats, polygon: Polygon, surface: Entity, scale: Scale
) -> tuple[Floats, Ints]:
    """Return vertices for the inside of a face, and triangles that number them after the given.

    Each point of one meridian is turned to its twin on the other, so the profile is never needed.
    """
    if len(polygon) != 1:
        raise Unsupported("a turned face with holes")
    matrix, same = _axis(surface), _SAME_M / scale.metres
    x, y, heights = ((vertices[polygon[0]] - matrix[:3, 3]) @ matrix[:3, :3]).T
    radii, angles = np.hypot(x, y), np.arctan2(y, x)
    first, up, last, down = _sides(radii, angles, heights, same)
    if len(up) != len(down) or np.hypot(*(v[up] - v[down] for v in (radii, heights))).max() > same:
        raise Unsupported("the meridians of a turned face differ")
    around = first if len(first) > 1 else last
    sweep = float(np.diff(np.unwrap(angles[around])).sum())
    loop = np.array(polygon[0])
    rows, inside, count = [loop[first].tolist()], [np.empty((0, 3))], len(vertices)
    for start, end in zip(down[1:-1], up[1:-1], strict=True):
        steps = scale.steps(radii[start], sweep)
        turns = angles[start] + np.arange(1, steps) * (sweep / steps)
        circle = (
            radii[start] * np.cos(turns),
            radii[start] * np.sin(turns),
            0 * turns + heights[start],
        )
        inside.append(np.array(circle).T)
        rows.append([loop[start], *range(count, count := count + steps - 1), loop[end]])
    rows.append(loop[last].tolist())
    faces = [face for lower, upper in pairwise(rows) for face in _zipped(lower, upper)]
    return placed(np.concatenate(inside), matrix), np.array(faces)


def _axis(surface: Entity) -> Floats:
    if surface.is_a() != "IfcSurfaceOfRevolution":
        return frame_of(surface.Position)
    origin, direction = surface.AxisPosition
    own = frame(triple(origin), triple(direction, (0.0, 0.0, 1.0)), (1.0, 0.0, 0.0))
    return frame_of(surface.Position) @ own


def _sides(radii: Floats, angles: Floats, heights: Floats, same: float) -> list[Ints]:
    """Return a loop's two arcs, running alike, and its meridians from the first arc to the last.

    They come in the loop's order. An arc on the axis is one point.
    """
    count = len(radii)
    ahead = np.arange(1, count + 1) % count
    is_arc = np.hypot(radii[ahead] - radii, heights[ahead] - heights) < same
    turns = (angles[ahead] - angles + math.pi) % math.tau - math.pi
    if (np.abs(turns) * np.minimum(radii, radii[ahead]))[~is_arc].max(initial=0) > same:
        raise Unsupported("a turned face has a slanting edge")
    starts = np.flatnonzero(is_arc & ~np.roll(is_arc, 1))
    ends = np.flatnonzero(~is_arc & np.roll(is_arc, 1))
    arcs = [(start, ends[np.argmin((ends - start) % count)]) for start in starts]
    arcs = sorted(arcs + [(pole, pole) for pole in np.flatnonzero(radii < same)])
    if len(arcs) != 2 or not len(starts):
        raise Unsupported("a turned face has not four sides")
    (a, b), (c, d) = arcs

    def run(start: int, end: int) -> Ints:
        return (start + np.arange((end - start) % count + 1)) % count

    return [run(a, b), run(b, c), run(c, d)[::-1], run(d, a)[::-1]]


def _zipped(lower: list[int], upper: list[int]) -> Iterator[tuple[int, int, int]]:
    """Join two evenly divided rows."""
    below = above = 0
    spans = len(lower) - 1, len(upper) - 1
    while below < spans[0] or above < spans[1]:
        if above == spans[1] or (
            below < spans[0] and (below + 1) * spans[1] <= (above + 1) * spans[0]
        ):
            yield lower[below], lower[below := below + 1], upper[above]
        else:
            yield lower[below], upper[above + 1], upper[above]
            above += 1
