"""The runs of logs that belong to no bed: what each is, how far it reaches, and which are one."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from geomodel.core.arrays import Floats, Ints, Mask, components
from geomodel.ground.block import Kind
from geomodel.ground.estimation.contacts import Picks
from geomodel.ground.estimation.correlation import LEFT_OVER
from geomodel.ground.estimation.idw import nearest
from geomodel.ground.estimation.stations import NO_UNIT, Stations

_NAMED: dict[Kind, re.Pattern[str]] = {
    "cavity": re.compile(r"\b(?:VOIDS?|CAVIT(?:Y|IES)|CAVES?|CAVERNS?)\b"),
    "boulder": re.compile(r"^\W*(?:\w+ )?(?:BOULDERS?|BLDR|CORE ?STONES?|OBSTRUCTIONS?)\W*$"),
}
# How far from its hole an inclusion reaches at most, in its own thicknesses.
_REACH: dict[Kind, float] = {"boulder": 1.0, "cavity": 3.0, "lens": 20.0}
_THICKEST_BOULDER = 3.0
# It keeps to this share of the way to the next hole, or to a half, a quarter and so on of that.
_ROOM = 0.45
_SMALLEST = 0.04
_RING = np.exp(2j * np.pi * np.arange(8) / 8)


@dataclass(frozen=True, slots=True, eq=False)
class Sighting:
    """One body, as one or more stations show it. `links` are pairs of the rows of those."""

    unit: int
    kind: Kind
    host: int
    rows: Ints
    tops: Floats
    bases: Floats
    radii: Floats
    links: Ints


def kind_by_name(*names: str) -> Kind | None:
    spelled = [name.upper().replace("_", " ") for name in names]
    return next((kind for kind, words in _NAMED.items() if any(map(words.search, spelled))), None)


def sightings_of(
    stations: Stations,
    picks: Picks,
    is_node: Mask,
    kinds: Mapping[int, Kind],
    rocks: tuple[Mask, Mask],
) -> list[Sighting]:
    """Return them from the top down, as every one of their stations has them.

    `kinds` has the units whose name says what they are. `rocks` says which units and which beds
    are rock: a little rock in a bed of anything else is a boulder.
    """
    is_left = (picks.beds == LEFT_OVER) & (stations.units != NO_UNIT)
    rows, runs = np.nonzero(is_left & is_node[:, None])
    if not len(rows):
        return []
    units, hosts = stations.units[rows, runs], picks.hosts[rows, runs]
    tops, bases = stations.tops[rows, runs], stations.bases[rows, runs]
    is_boulder = rocks[0][units] & ~rocks[1][hosts] & (bases - tops <= _THICKEST_BOULDER)
    found: list[Kind] = [
        kinds.get(unit, "boulder" if is_small else "lens")
        for unit, is_small in zip(units.tolist(), is_boulder, strict=True)
    ]
    reach = np.array([_REACH[kind] for kind in found]) * (bases - tops)
    distances, neighbours = nearest(stations.positions[is_node], stations.positions[rows], 7)
    room = _ROOM * distances[:, 1] if distances.shape[1] > 1 else reach
    halvings = np.round(np.log2(room / np.maximum(reach, _SMALLEST))).clip(0)
    radii = room / 2**halvings

    each = _Runs(rows, units * (hosts.max() + 2) + hosts, tops, bases, reach)
    pairs = _pairs(stations, each, np.flatnonzero(is_node)[neighbours], distances)
    groups = _in_order(each, _groups(rows, pairs))
    return [
        Sighting(
            int(units[group[0]]),
            found[group[0]],
            int(hosts[group[0]]),
            rows[group],
            tops[group],
            bases[group],
            radii[group],
            rows[pairs[np.isin(pairs, group).all(axis=1)]] if len(group) > 1 else pairs[:0],
        )
        for group in groups
    ]


def shaping_points(sightings: Sequence[Sighting], positions: Floats) -> Floats:
    """Return the nodes that a plan needs for them: rings around holes, and points on links."""
    spots = positions @ [1, 1j]
    rings = {
        (row, radius * share)
        for each in sightings
        for row, radius in zip(each.rows.tolist(), each.radii.tolist(), strict=True)
        for share in (0.5, 1)
    }
    points = [spots[row] + radius * _RING for row, radius in sorted(rings)]
    for start, end in spots[
        np.unique(np.vstack([[[0, 0]], *(s.links for s in sightings)]), axis=0)
    ]:
        points += [start + (end - start) * np.array([0.3, 0.5, 0.7])] if start != end else []
    joined = np.concatenate([np.empty(0), *points])
    return np.column_stack([joined.real, joined.imag])


@dataclass(frozen=True, slots=True, eq=False)
class _Runs:
    """`sorts` are equal where both the unit and the host are."""

    rows: Ints
    sorts: Ints
    tops: Floats
    bases: Floats
    reach: Floats


def _pairs(stations: Stations, runs: _Runs, neighbours: Ints, distances: Floats) -> Ints:
    """Return the runs that reach each other, at one depth or level, with no hole between them."""
    own, rank = np.nonzero(neighbours != runs.rows[:, None])
    first, after = (runs.rows.searchsorted(neighbours[own, rank], s) for s in ("left", "right"))
    pair = np.repeat(np.arange(len(own)), after - first)
    one, other = own[pair], first[pair] + np.arange(len(pair)) - pair.searchsorted(pair)
    apart, ends = distances[own, rank][pair], runs.rows[np.array([one, other])]
    middles, halves = (runs.tops + runs.bases) / 2, (runs.bases - runs.tops) / 2
    step = middles[one] - middles[other]
    step = np.minimum(np.abs(step), np.abs(step - np.subtract(*stations.ground[ends])))
    is_same_hole = np.equal(*stations.holes[ends])
    between = nearest(stations.positions, stations.positions[ends].mean(axis=0), 1)[0][:, 0]
    fits = (
        (runs.sorts[one] == runs.sorts[other])
        & (step <= (halves[one] + halves[other]) * np.where(is_same_hole, 1.001, 1.5))
        & (is_same_hole | (apart <= 2 * (runs.reach[one] + runs.reach[other])))
        & (between > 0.49 * apart)
    )
    return np.asarray(np.column_stack([one, other])[fits][np.argsort(step[fits], kind="stable")])


def _groups(rows: Ints, pairs: Ints) -> Ints:
    """Join the pairs, the best first, but never two runs of one station."""
    group_of, taken = list(range(len(rows))), []
    members = {run: {int(row): run} for run, row in enumerate(rows)}
    for one, other in pairs.tolist():
        kept, gone = group_of[one], group_of[other]
        if members[kept].keys().isdisjoint(members[gone]):
            for run in members[gone].values():
                group_of[run] = kept
            members[kept] |= members.pop(gone)
            taken.append((one, other))
    return components(len(rows), *np.array(taken, dtype=np.int64).reshape(-1, 2).T)


def _in_order(runs: _Runs, groups: Ints) -> list[Ints]:
    """Sort the groups by mean depth. One that this puts out of turn at a station is broken up."""
    while True:
        _, groups, sizes = np.unique(groups, return_inverse=True, return_counts=True)
        depths = np.bincount(groups, runs.tops + runs.bases) / sizes
        wrong = np.flatnonzero((np.diff(runs.rows) == 0) & (np.diff(depths[groups]) <= 0))
        if not len(wrong):
            members = np.split(np.argsort(groups, kind="stable"), np.cumsum(sizes)[:-1])
            return [members[group] for group in np.argsort(depths, kind="stable")]
        is_broken = np.isin(groups, groups[np.concatenate([wrong, wrong + 1])])
        groups = np.where(is_broken, len(sizes) + np.arange(len(groups)), groups)
