"""Runs in the peers' environment: `python geology_peers.py PEER QUESTION.npz ANSWER.npz`.

A question has `contacts`, rows of x, y, ground level, depth and the numbers of the units above and
below, and `points`, rows of x, y, ground level and depth. The answer has each point's unit, and
the seconds that it took without loading the peer.
"""

import sys
import time
from collections.abc import Callable
from importlib import import_module

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_LOOP_ELEMENTS = 10_000
# Of the few vertical scales that were tried on Kai Tak, these served each peer best.
_GEMPY_STRETCH, _LOOP_STRETCH = 0.2, 5.0


def _stretched(rows: Floats, factor: float) -> Floats:
    return np.hstack([rows[:, :2], factor * rows[:, 2:4], rows[:, 4:]])


def _bases(contacts: Floats, unit: int) -> Floats:
    """A unit that a hole passes without meeting has no thickness there."""
    return contacts[(contacts[:, 4] <= unit) & (contacts[:, 5] > unit)]


def _places(rows: Floats) -> Floats:
    return np.column_stack([rows[:, :2], rows[:, 2] - rows[:, 3]])


def _bounds(contacts: Floats, points: Floats) -> Floats:
    places = _places(np.vstack([contacts[:, :4], points]))
    return np.array([places.min(axis=0) - 1, places.max(axis=0) + 1])


def _pykrige(contacts: Floats, points: Floats) -> Floats:
    """Ordinary kriging of each contact's depth, with a fitted spherical variogram."""
    from pykrige.ok import OrdinaryKriging

    spots, columns = np.unique(points[:, :2], axis=0, return_inverse=True)
    units, above = np.zeros(len(points)), np.zeros(len(spots))
    for number in range(int(contacts[:, 5].max())):
        known = _bases(contacts, number)
        depths = known[:, 3].mean() if len(known) else above
        if len(known) > 3 and np.ptp(known[:, 3]):
            kriging = OrdinaryKriging(*known[:, [0, 1, 3]].T, "spherical", pseudo_inv=True)
            depths = np.asarray(kriging.execute("points", *spots.T)[0])
        above = np.maximum(above, depths)
        units += points[:, 3] > above[columns]
    return units


def _loopstructural(contacts: Floats, points: Floats) -> Floats:
    """One field, in which a contact has its mean level as its value, and that is mostly level."""
    import pandas as pd
    from LoopStructural import GeologicalModel

    contacts, points = _stretched(contacts, _LOOP_STRETCH), _stretched(points, _LOOP_STRETCH)
    numbers, rows = np.unique(contacts[:, 4], return_inverse=True)
    places, bounds = _places(contacts), _bounds(contacts, points)
    values = np.minimum.accumulate(np.bincount(rows, places[:, 2]) / np.bincount(rows))
    values -= 0.01 * np.arange(len(values))
    seen = pd.DataFrame(np.column_stack([places, values[rows]]), columns=["X", "Y", "Z", "val"])
    level = pd.DataFrame([[*bounds.mean(axis=0), 0, 0, 1]], columns=[*"XYZ", "nx", "ny", "nz"])
    model = GeologicalModel(*bounds)
    model.data = pd.concat([seen, level]).assign(feature_name="strata")
    model.create_and_add_foliation("strata", nelements=_LOOP_ELEMENTS)
    field = model.evaluate_feature_value("strata", _places(points))
    return np.asarray(np.append(numbers, contacts[:, 5].max())[(field[:, None] < values).sum(1)])


def _gempy(contacts: Floats, points: Floats) -> Floats:
    """A series for each surface, with one level orientation. It makes no meshes."""
    import gempy

    contacts, points = _stretched(contacts, _GEMPY_STRETCH), _stretched(points, _GEMPY_STRETCH)
    lowest, bounds = int(contacts[:, 5].max()), _bounds(contacts, points)
    numbers = [number for number in range(lowest) if len(_bases(contacts, number)) > 1]
    names = [f"{number:03}" for number in numbers]
    seen = [_places(_bases(contacts, number)) for number in numbers]
    ids = {name: number for number, name in enumerate(names)}
    frame = gempy.data.StructuralFrame.from_data_tables(
        gempy.data.SurfacePointsTable.from_arrays(
            *np.vstack(seen).T, np.repeat(names, [*map(len, seen)]), name_id_map=ids
        ),
        gempy.data.OrientationsTable.from_arrays(
            *np.array([[*each.mean(axis=0), 0, 0, 1] for each in seen]).T, names, name_id_map=ids
        ),
    )
    model = gempy.create_geomodel(extent=bounds.T.ravel(), refinement=1, structural_frame=frame)
    gempy.map_stack_to_surfaces(model, {f"series {name}": name for name in names})
    model.interpolation_options.evaluation_options.mesh_extraction = False
    found = gempy.compute_model_at(model, _places(points))
    return np.asarray(np.append(numbers, lowest)[np.round(found).astype(int) - 1])


PEERS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "gempy": _gempy,
    "LoopStructural": _loopstructural,
    "pykrige": _pykrige,
}

if __name__ == "__main__":
    peer, question, answer = sys.argv[1:]
    import_module(peer)
    with np.load(question) as asked:
        start = time.perf_counter()
        predicted = PEERS[peer](asked["contacts"], asked["points"])
    np.savez(answer, units=predicted, seconds=time.perf_counter() - start)
