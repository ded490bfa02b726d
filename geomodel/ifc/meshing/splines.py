"""B-spline curves."""

import math
from itertools import pairwise

import numpy as np

from geomodel.core.arrays import Floats, cross, lengths
from geomodel.ifc.meshing.axes import triple
from geomodel.ifc.meshing.scale import MOST_SAG_M, Scale
from geomodel.ifc.schema import Entity

_LEAST_SAMPLES, _MOST_SAMPLES = 128, 20_000


def spline_points(curve: Entity, scale: Scale) -> Floats:
    """Return points on a spline, as close together as on an arc of the same bend."""
    controls = np.array([(*triple(point), 1.0) for point in curve.get_argument(1)])
    if curve.is_a() == "IfcRationalBSplineCurveWithKnots":
        controls *= np.array(curve.WeightsData)[:, None]
    degree, knots = curve.get_argument(0), np.repeat(curve.get_argument(6), curve.get_argument(5))
    if len(knots) != len(controls) + degree + 1:
        raise ValueError("a spline's knots do not match its points")
    breaks = np.unique(knots[degree : len(controls) + 1])
    per_span = 1 if degree == 1 else max(8, _LEAST_SAMPLES // (len(breaks) - 1))
    while True:
        places = np.arange((len(breaks) - 1) * per_span + 1) / per_span
        weighted = _de_boor(controls, knots, degree, np.interp(places, range(len(breaks)), breaks))
        points = weighted[:, :3] / weighted[:, 3:]
        if degree == 1:
            return points
        # An eighth of the second difference is how far a chord lies from the curve.
        sag = lengths(np.diff(points, 2, axis=0)).max() / 8 * scale.metres
        if sag < MOST_SAG_M / 4 or len(points) > _MOST_SAMPLES:
            return _thinned(points, scale)
        per_span *= 4


def _de_boor(controls: Floats, knots: Floats, degree: int, at: Floats) -> Floats:
    spans = (np.searchsorted(knots, at, side="right") - 1).clip(degree, len(controls) - 1)
    first = spans[:, None] + np.arange(-degree, 1)
    points = controls[first]
    for level in range(1, degree + 1):
        low, high = knots[first[:, level:]], knots[first[:, level:] + degree + 1 - level]
        share = ((at[:, None] - low) / np.where(high > low, high - low, 1))[:, :, None]
        points = (1 - share) * points[:, :-1] + share * points[:, 1:]
    return np.asarray(points[:, 0])


def _thinned(points: Floats, scale: Scale) -> Floats:
    sides = points[1:] - points[:-1]
    sizes = np.maximum(lengths(sides), 1e-300)
    cosines = (sides[1:] * sides[:-1]).sum(axis=1) / (sizes[1:] * sizes[:-1])
    turns = np.arccos(cosines.clip(-1, 1))
    turned = np.cumsum(turns)
    if turned[-1] < 1e-4:
        return points[[0, -1]]
    step = math.tau / scale.steps(float(sizes.sum() / turned[-1]), math.tau)
    chords = np.floor(turned / turned[-1] * math.ceil(turned[-1] / step) * (1 - 1e-9))
    kept = [0, *(np.flatnonzero(np.diff(chords, prepend=0)) + 1).tolist(), len(points) - 1]
    waiting = list(pairwise(kept))
    while waiting:
        start, end = waiting.pop()
        chord = points[end] - points[start]
        gaps = lengths(cross(points[start:end] - points[start], chord)) / (lengths(chord) + 1e-300)
        if gaps.max() * scale.metres > 0.75 * MOST_SAG_M:
            kept.append(farthest := start + int(gaps.argmax()))
            waiting += [(start, farthest), (farthest, end)]
    return points[sorted(kept)]
