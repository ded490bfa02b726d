"""How much of some logs a prediction gets right, and how much the nearest hole does."""

import numpy as np

from geomodel.core.arrays import Floats, Ints
from geomodel.ground.estimation.idw import nearest
from geomodel.ground.estimation.stations import NO_UNIT, Stations

_TRIED_AT_ONCE = 16


def right_lengths(logs: Stations, sequence: Ints, contacts: Floats) -> Floats:
    """Return how much of each run lies in a bed of its unit. `contacts` may be several sets."""
    row, run = np.nonzero(logs.units != NO_UNIT)
    pair, bed = np.nonzero(logs.units[row, run, None] == sequence)
    row, run = row[pair], run[pair]
    ends = [(0, 0)] * (contacts.ndim - 1) + [(1, 1)]
    limits = np.pad(contacts, ends, constant_values=(0, np.inf))
    tops = np.maximum(logs.tops[row, run], limits[..., row, bed])
    bases = np.minimum(logs.bases[row, run], limits[..., row, bed + 1])
    right = np.zeros((*contacts.shape[:-2], *logs.units.shape))
    np.add.at(right.T, (run, row), (bases - tops).clip(0).T)
    return right


def baseline_lengths(logs: Stations, others: Stations) -> Floats:
    """Return how much of each run agrees with the nearest other hole that goes so deep."""
    right, reached = np.zeros(logs.units.shape), np.zeros(len(logs))
    goal = np.minimum(logs.ends, others.ends.max())
    while len(left := np.flatnonzero(reached < goal)):
        others = others.select(others.ends > reached[left].min())
        ends = others.ends
        for neighbour in nearest(others.positions, logs.positions[left], _TRIED_AT_ONCE)[1].T:
            is_deeper = ends[neighbour] > reached[left]
            rows, theirs = left[is_deeper], neighbour[is_deeper]
            pair, run = np.nonzero(logs.bases[rows] > reached[rows, None])
            own, other = (rows[pair], run, None), theirs[pair]
            tops = np.maximum(np.maximum(logs.tops[own], reached[own[0], None]), others.tops[other])
            shared = (np.minimum(logs.bases[own], others.bases[other]) - tops).clip(0)
            right[own[:2]] += (shared * (logs.units[own] == others.units[other])).sum(axis=1)
            reached[rows] = ends[theirs]
    return right
