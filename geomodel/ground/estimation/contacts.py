"""What the logs say of each contact. Contact k is the base of bed k."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from geomodel.core.arrays import Floats, Ints, Mask
from geomodel.ground.estimation import idw
from geomodel.ground.estimation.correlation import LEFT_OVER, align
from geomodel.ground.estimation.stations import NO_UNIT, Stations

_PASSES = 2
# A hole seldom stops just on a contact, so that goes deeper by this share of its local scatter.
_PUSH = 0.5


@dataclass(frozen=True, slots=True, eq=False)
class Picks:
    """The least and the greatest depth that each contact can have, a row per station.

    They are equal where a hole met the contact. `beds` and `hosts` are those of each run. `is_met`
    and `is_absent` have a column per bed, and are both false for one that a hole says nothing of.
    """

    beds: Ints
    hosts: Ints
    least: Floats
    most: Floats
    is_met: Mask
    is_absent: Mask

    def honoured(self, depths: Floats, rows: Ints) -> Floats:
        """Return rows of contact depths, moved as little as the logs of these stations ask."""
        depths = np.maximum.accumulate(depths.clip(self.least[rows], self.most[rows]), axis=1)
        for bed in range(1, depths.shape[1]):
            depths[:, bed] = np.where(self.is_absent[rows, bed], depths[:, bed - 1], depths[:, bed])
        return depths


def pick(stations: Stations, sequence: Ints, expected: Floats | None = None) -> Picks:
    """A bed that a hole passes without meeting has no thickness there."""
    beds, hosts = align(stations, sequence, expected)
    row, run = np.nonzero((hosts != LEFT_OVER) & (stations.units != NO_UNIT))
    # The extra column is for beds that no run reaches into.
    shape = len(stations), len(sequence) + 1
    tops, bases = np.full(shape, np.inf), np.zeros(shape)
    np.minimum.at(tops, (row, hosts[row, run]), stations.tops[row, run])
    np.maximum.at(bases, (row, hosts[row, run]), stations.bases[row, run])
    is_met = bases[:, :-1] > 0

    is_host = np.zeros_like(is_met)
    left = beds[row, run] == LEFT_OVER
    is_host[row[left], hosts[row, run][left]] = True

    owners = _owners(tops, bases, is_host, sequence)
    tops, bases = (np.take_along_axis(each, owners, axis=1) for each in (tops, bases))
    least = np.maximum.accumulate(bases, axis=1)[:, :-1]
    most = np.minimum.accumulate(tops[:, ::-1], axis=1)[:, -2::-1][:, : len(sequence) - 1]
    is_inside = (owners[:, 1:] == owners[:, :-1]) & (owners[:, 1:] != LEFT_OVER)
    least, most = np.where(is_inside, tops[:, 1:], least), np.where(is_inside, bases[:, 1:], most)
    room = np.pad(most, ((0, 0), (0, 1)), constant_values=np.inf) - np.pad(least, ((0, 0), (1, 0)))
    is_absent = (room <= 0) | ((owners != LEFT_OVER) & (sequence[owners] != sequence))
    return Picks(beds, hosts, least, most, (owners != LEFT_OVER) & ~is_absent, is_absent)


def _owners(tops: Floats, bases: Floats, is_host: Mask, sequence: Ints) -> Ints:
    """Where the beds between two of one unit are missing, a run with no mass stands for all.

    They are not missing where the log leaves room for them, over the run or under it.
    """
    owners = np.where(bases[:, :-1] > 0, np.arange(len(sequence)), LEFT_OVER)
    over = np.maximum.accumulate(np.pad(bases, ((0, 0), (1, 0))), axis=1)[:, :-1]
    under = np.minimum.accumulate(tops[:, ::-1], axis=1)[:, -2::-1]

    def spreads(bed: int, is_flush: Mask) -> Mask:
        own = owners[:, bed]
        is_alike = (own != LEFT_OVER) & (sequence[own] == sequence[bed])
        return np.asarray(is_alike & ~is_host[:, bed] & is_flush[np.arange(len(own)), own])

    meets_under, meets_over = bases[:, :-1] >= under, tops <= over

    pairs = sorted(p for u in set(sequence) for p in pairwise(np.flatnonzero(sequence == u)))
    for upper, lower in pairs:
        is_free = (owners[:, upper + 1 : lower + 1] == LEFT_OVER).all(axis=1)
        rows = is_free & spreads(upper, meets_under)
        owners[rows, upper : lower + 1] = owners[rows, upper, None]
    for upper, lower in reversed(pairs):
        rows = (owners[:, upper:lower] == LEFT_OVER).all(axis=1) & spreads(lower, meets_over)
        owners[rows, upper:lower] = owners[rows, lower, None]
    return owners


def correlated(stations: Stations, sequence: Ints) -> Picks:
    """Where a unit has several beds, the fullest logs nearby decide which one a run is."""
    picks = pick(stations, sequence)
    if len(set(sequence)) == len(sequence):
        return picks
    is_in_hole = np.zeros((stations.holes.max() + 1, len(sequence) + 1), dtype=np.bool_)
    is_in_hole[stations.holes[:, None], picks.beds] = True
    fullness = is_in_hole[stations.holes, :LEFT_OVER].sum(axis=1)
    anchors = stations.select(fullness >= np.quantile(fullness, 0.7))
    depths = known_depths(anchors.positions, pick(anchors, sequence))
    expected = [
        idw.interpolate(anchors.positions[is_known], column[is_known], stations.positions, 4)
        for column, is_known in zip(depths.T, ~np.isnan(depths.T), strict=True)
    ]
    return pick(stations, sequence, np.maximum.accumulate(expected).T)


def known_depths(positions: Floats, picks: Picks) -> Floats:
    """Return the depths to interpolate between, and NaN where a hole adds nothing.

    A contact that a hole did not meet counts only where the other holes would put it into ground
    that this one shows to be something else. So a hole that stops short pushes it down.
    """
    depths = np.where(picks.least == picks.most, picks.least, np.nan)
    above = np.zeros(len(depths))
    for contact, column in enumerate(depths.T):
        most = picks.most[:, contact]
        least = np.minimum(np.fmax(picks.least[:, contact], above), most)
        if contact:
            np.copyto(column, above, where=picks.is_absent[:, contact] & np.isnan(column))
        if np.isnan(column).all():
            is_bounded = np.isfinite(most)
            rows = np.flatnonzero(is_bounded) if is_bounded.any() else least.argmax()
            column[rows] = np.where(is_bounded, (least + most) / 2, least)[rows]
        is_needed = picks.is_absent[:, contact + 1]
        for _ in range(_PASSES):
            unseen = np.isnan(column)
            weights, rows = idw.weights_of(positions[~unseen], positions[unseen])
            near = column[~unseen][rows]
            guess = (weights * near).sum(axis=1)
            scatter = np.sqrt((weights * (near - guess[:, None]) ** 2).sum(axis=1))
            pushed = np.minimum(np.maximum(guess, least[unseen] + _PUSH * scatter), most[unseen])
            counts = (guess < least[unseen]) | (guess > most[unseen]) | is_needed[unseen]
            column[unseen] = np.where(counts, pushed, np.nan)
            if not counts.any():
                break
        above = column
    return depths
