"""Placements at the crossing of two axes of a design grid, which IfcOpenShell leaves out."""

from dataclasses import replace

import numpy as np

from geomodel.core.arrays import Floats, lengths
from geomodel.ifc.meshing.axes import frame, triple
from geomodel.ifc.meshing.curves import curve_points
from geomodel.ifc.meshing.scale import Scale, Unsupported
from geomodel.ifc.schema import Entity

# A curved axis is divided more finely than a shape is, as a chord stands in for its tangent.
_FINER = 100


def grid_of(placement: Entity) -> Entity:
    axis = placement.PlacementLocation.IntersectingAxes[0]
    grids: tuple[Entity, ...] = (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)
    return grids[0]


def frame_on_grid(placement: Entity, scale: Scale) -> Floats:
    """Return an IfcGridPlacement's matrix within its grid, in the file's unit."""
    fine, towards = replace(scale, metres=scale.metres * _FINER), placement.PlacementRefDirection
    origin, ahead = _crossing(placement.PlacementLocation, fine)
    if towards is not None and towards.is_a() == "IfcDirection":
        ahead = np.array(triple(towards))
    elif towards is not None:
        ahead = _crossing(towards, fine)[0] - origin
    return frame(tuple(origin), (0.0, 0.0, 1.0), (ahead[0], ahead[1], 0.0))


def _crossing(intersection: Entity, scale: Scale) -> tuple[Floats, Floats]:
    """Return where two axes cross once they are offset, and the first one's direction there."""
    (one, other), offsets = intersection.IntersectingAxes, intersection.OffsetDistances or ()
    first, second, rise = [*offsets, 0, 0, 0][:3]
    starts, runs = (each[:, None] for each in _chords(one, first, scale))
    other_starts, other_runs = _chords(other, second, scale)
    with np.errstate(divide="ignore", invalid="ignore"):
        along, other_along = (
            _cross(other_starts - starts, each) / _cross(runs, other_runs)
            for each in (other_runs, runs)
        )
        beyond = np.maximum(np.abs(along - 0.5), np.abs(other_along - 0.5))
    if not np.isfinite(beyond).any():
        raise ValueError("its grid axes do not cross")
    best = np.unravel_index(np.nanargmin(beyond), beyond.shape)
    run = runs[best[0], 0]
    return np.append(starts[best[0], 0] + along[best] * run, rise), run


def _chords(axis: Entity, to_the_left: float, scale: Scale) -> tuple[Floats, Floats]:
    curve = axis.AxisCurve
    if curve.is_a() == "IfcLine":
        start = np.array(triple(curve.Pnt))
        points = np.array([start, start + triple(curve.Dir.Orientation)])
    else:
        try:
            points = curve_points(curve, scale)
        except Unsupported as kind:
            raise ValueError(f"its grid has an axis that cannot be followed: {kind}") from None
    points = points[:, :2] if axis.SameSense else points[::-1, :2]
    runs = np.diff(points, axis=0)
    return points[:-1] + to_the_left * runs[:, ::-1] * (-1, 1) / lengths(runs)[:, None], runs


def _cross(one: Floats, other: Floats) -> Floats:
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]
