"""Which bed each run of each log belongs to.

A sequence lists the unit of each bed, from the top down. A unit may have several beds. A run that
fits no bed is left over, and becomes a mass inside the bed around it.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from geomodel.core.arrays import Floats, Ints
from geomodel.ground.estimation.stations import NO_UNIT, Stations, whole_logs

LEFT_OVER = -1

_MOST_MORE_BEDS = 12
_TRIED = 10
# A further bed has to explain this share of all logged length, or five times it in a single hole.
_WORTH_A_BED = 0.01
# It parts its host in two only if this share of the holes through the host meet it.
_WORTH_A_SPLIT = 0.5


def align(stations: Stations, sequence: Ints, expected: Floats | None = None) -> tuple[Ints, Ints]:
    """Return the bed of each run, and the bed that it is in or that it is left over in.

    The greatest length of each hole's log is in sequence. Of several beds of one unit a run takes
    the uppermost, or the nearest to where it is `expected`, which has a row of contact depths for
    each station.
    """
    logs, rows, columns = whole_logs(stations)
    if expected is not None:
        sums = np.add.reduceat(expected, np.flatnonzero(np.diff(rows, prepend=-1)))
        expected = sums / np.bincount(rows)[:, None]
    beds = _matched(logs, sequence, expected)[0]
    at = rows[:, None], columns
    return np.where(columns < 0, LEFT_OVER, beds[at]), _hosts_of(beds)[at]


def _matched(
    stations: Stations, sequence: Ints, expected: Floats | None = None
) -> tuple[Ints, Floats]:
    """Return the bed of each run, and the most that can be in sequence of the log down to it."""
    count, beds = len(stations), np.arange(len(sequence))
    rows, lengths = np.arange(count), stations.lengths
    best, steps, totals = np.zeros((count, len(sequence))), [], np.zeros(lengths.shape)
    for run in range(int((stations.units != NO_UNIT).any(axis=0).cumsum().argmax()) + 1):
        gain = lengths[:, run, None]
        if expected is not None:
            gain = gain + 1e-3 * _nearness(stations.bases[:, run], expected)
        is_taken = stations.units[:, run, None] == sequence
        reached = best + gain * is_taken
        best = np.maximum.accumulate(reached, axis=1)
        totals[:, run] = best[:, -1]
        is_record = np.diff(best, axis=1, prepend=-1) > 1e-9
        steps.append((is_taken, np.maximum.accumulate(is_record * beds, axis=1)))
    found, bed = np.full(stations.units.shape, LEFT_OVER), np.full(count, beds[-1])
    for run, (is_taken, source) in reversed(list(enumerate(steps))):
        bed = source[rows, bed]
        found[:, run] = np.where(is_taken[rows, bed], bed, LEFT_OVER)
    return found, np.maximum.accumulate(totals, axis=1)


def _nearness(bases: Floats, contacts: Floats) -> Floats:
    """Return 1 for the bed in which a run ends, and less for those farther away."""
    limits = np.pad(contacts, ((0, 0), (1, 1)), constant_values=(0, np.inf)) - bases[:, None]
    away = np.maximum(limits[:, :-1], -limits[:, 1:]).clip(0)
    return np.asarray(1 / (1 + away + 0.5 * np.minimum(np.abs(limits[:, 1:]), 4)))


def sequence_of(stations: Stations, order: Sequence[int], may_repeat: bool) -> Ints:
    """Return the units of `order` that have a bed, with more beds where the logs keep repeating."""
    sequence, logs = np.array(order), whole_logs(stations)[0]
    while may_repeat and len(sequence) < len(order) + _MOST_MORE_BEDS:
        if (longer := _extended(logs, sequence, order)) is None:
            break
        sequence = longer
    used = np.unique(_matched(logs, sequence)[0])
    sequence = sequence[used[used != LEFT_OVER]] if used.max() != LEFT_OVER else sequence[:1]
    return np.asarray(sequence[np.diff(sequence, prepend=NO_UNIT) != 0])


def _hosts_of(beds: Ints) -> Ints:
    """Give each run that is left over the bed above it, or else the first bed of its log."""
    first = np.where(beds == LEFT_OVER, beds.max() + 1, beds).min(axis=1, keepdims=True)
    hosts = np.maximum(np.maximum.accumulate(beds, axis=1), first)
    return np.where(first > beds.max(), LEFT_OVER, hosts)


def _extended(stations: Stations, sequence: Ints, layers: Sequence[int]) -> Ints | None:
    beds, totals = _matched(stations, sequence)
    is_left = (beds == LEFT_OVER) & np.isin(stations.units, layers)
    above, hosts = np.maximum.accumulate(beds, axis=1), _hosts_of(beds)
    below = np.where(beds == LEFT_OVER, len(sequence), beds)[:, ::-1]
    below = np.minimum.accumulate(below, axis=1)[:, ::-1]
    left = (each[is_left].tolist() for each in (above, below, stations.units, stations.lengths))
    # The lowest place comes first, and wins where several are as good.
    proposals: Counter[tuple[int, tuple[int, ...]]] = Counter()
    for upper, lower, unit, length in zip(*left, strict=True):
        if upper == lower:
            proposals[upper + 1, (unit, int(sequence[upper]))] += length / 2
        for place in {lower, upper + 1} - {upper}:
            proposals[place, (unit,)] += length
    misfits = is_left.any(axis=1)
    some, total = stations.select(misfits), stations.lengths.sum()
    best, best_gain = None, 0.0
    for place, units in sorted((key for key, _ in proposals.most_common(_TRIED)), reverse=True):
        longer = np.insert(sequence, place, units)
        so_far = _matched(some, longer)[1] - totals[misfits]
        gains, is_helped = so_far[:, -1], so_far[:, -1] > 1e-6
        if not (helped := is_helped.sum()):
            continue
        is_worth = gains.sum() >= total * _WORTH_A_BED * (1 if helped > 1 else 5)
        if len(units) > 1:
            # A hole that stops above where the others first need the bed is no witness against it.
            needed = some.tops[is_helped, (so_far[is_helped] > 1e-6).argmax(axis=1)]
            through = (hosts == place - 1).any(axis=1) & (stations.ends > np.median(needed))
            is_worth &= helped >= _WORTH_A_SPLIT * through.sum()
        if (is_worth or helped >= len(stations) / 2) and gains.sum() / len(
            units
        ) > best_gain + 1e-6:
            best, best_gain = longer, gains.sum() / len(units)
    return best
