"""The path of a hole through the ground."""

import numpy as np
from numpy.typing import ArrayLike

from geomodel.boreholes.records import Borehole
from geomodel.core.arrays import Floats


def offsets_along(hole: Borehole, depths: ArrayLike) -> Floats:
    """Return east, north and up from the collar at some depths, by minimum curvature.

    Between two stations the hole is an arc of a circle. A length L of arc that turns by the angle
    b from the direction t to u has the chord (t + u) L tan(b/2) / b. Above the first station and
    below the last, the hole is straight.
    """
    depths, stations = np.asarray(depths, dtype=np.float64), hole.stations
    if len(stations) == 1:
        return np.outer(depths, stations[0].direction)
    known = np.array([0, *(station.depth for station in stations), np.inf])
    tangents = np.array([each.direction for each in (stations[0], *stations, stations[-1])])
    spans = np.diff(known)
    chords = _chords(tangents[:-2], tangents[1:-1], spans[:-1])
    reached = np.vstack([np.zeros(3), np.cumsum(chords, axis=0)])
    arc = np.clip(np.searchsorted(known, depths, side="right") - 1, 0, len(spans) - 1)
    run = depths - known[arc]
    ends = _between(tangents[arc], tangents[arc + 1], run / np.maximum(spans[arc], 1e-9))
    return np.asarray(reached[arc] + _chords(tangents[arc], ends, run))


def is_vertical(hole: Borehole) -> bool:
    return all(station.inclination_deg == 90 for station in hole.stations)


def _angles(starts: Floats, ends: Floats) -> Floats:
    sines = np.linalg.norm(np.cross(starts, ends), axis=1)
    return np.asarray(np.clip(np.arctan2(sines, (starts * ends).sum(axis=1)), 1e-9, np.pi - 1e-3))


def _chords(starts: Floats, ends: Floats, lengths: Floats) -> Floats:
    angles = _angles(starts, ends)
    return np.asarray((starts + ends) * (lengths * np.tan(angles / 2) / angles)[:, None])


def _between(starts: Floats, ends: Floats, shares: Floats) -> Floats:
    angles = _angles(starts, ends)
    before, after = (np.sin(each * angles) / np.sin(angles) for each in (1 - shares, shares))
    return np.asarray(before[:, None] * starts + after[:, None] * ends)
