"""The four methods, fitted to a set of logs, and blends of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from geomodel.core.arrays import Floats, Ints
from geomodel.ground.estimation import idw, tin
from geomodel.ground.estimation.contacts import correlated, known_depths
from geomodel.ground.estimation.correlation import sequence_of
from geomodel.ground.estimation.kriging import fit_kriging
from geomodel.ground.estimation.lithology import Vote
from geomodel.ground.estimation.stations import Stations

MEMBERS = ("tin", "idw", "kriging", "lithology")
TIN, IDW, KRIGING, LITHOLOGY = range(4)

# A bed pinches out as the holes that met it fall from the second to the first share of the weight
# of the nearest. A triangulation takes it right up to the hole that lacks it.
_PINCH = {TIN: (0.0, 0.01), IDW: (0.05, 0.3), KRIGING: (0.05, 0.3)}
_PINCH_HOLES = 6
# A vote loses a thin bed whose depth varies. It is kept where nearly all of those holes met it.
_PERSISTENT = (0.8, 0.98)
_THIN_M, _THIN_PER_DEPTH = 0.3, 0.02
_LEAST_SPREAD = 0.01


@dataclass(frozen=True, slots=True)
class Geology:
    """What is given: the units that form beds, from the top down, and how many there are in all."""

    order: Sequence[int]
    unit_count: int
    may_repeat: bool

    def fit(self, stations: Stations) -> "Fit":
        return Fit(stations, sequence_of(stations, self.order, self.may_repeat), self.unit_count)


@dataclass(frozen=True, slots=True, eq=False)
class Estimates:
    """`depths` is by member, point and contact, and kriging's `deviations` by the last two."""

    depths: Floats
    deviations: Floats

    def blended(self, weights: Floats) -> Floats:
        """Return the contacts for a row of weights, or for each of several."""
        return np.asarray(np.tensordot(weights, self.depths, 1))

    def spreads(self, weights: Floats) -> Floats:
        """Return what the error of each contact is proportional to."""
        doubt = self.blended(weights) - self.depths[KRIGING]
        return np.asarray(np.hypot(self.deviations, doubt) + _LEAST_SPREAD)


class Fit:
    def __init__(self, stations: Stations, sequence: Ints, unit_count: int) -> None:
        self.stations, self.sequence = stations, sequence
        self.picks = correlated(stations, self.sequence)
        self._known = known_depths(stations.positions, self.picks)
        is_passed = (self.picks.least == self.picks.most) & self.picks.is_met[:, :-1]
        self._is_baseless = ~is_passed.any(axis=0)
        self.vote = Vote(stations, unit_count)
        self.krigings = [
            fit_kriging(stations.positions[rows], stations.ground[rows], column[rows])
            for column, rows in zip(self._known.T, ~np.isnan(self._known.T), strict=True)
        ]

    def estimates(self, points: Floats, ground: Floats, wanted: Floats) -> Estimates:
        """Members that have no weight in `wanted` may be left at 0."""
        contacts, picks = len(self.krigings), self.picks
        depths = np.zeros((len(MEMBERS), len(points), contacts))
        deviations, met = np.ones((2, len(points), contacts))
        is_known = ~np.isnan(self._known)
        for rows in {each.tobytes(): each for each in is_known.T}.values():
            alike = (is_known == rows[:, None]).all(axis=0)
            known = self.stations.positions[rows], self._known[rows][:, alike]
            for member, method in ((TIN, tin), (IDW, idw)):
                if wanted[member]:
                    depths[member][:, alike] = method.interpolate(*known, points)
        for contact, kriging in enumerate(self.krigings):
            depths[KRIGING, :, contact], deviations[:, contact] = kriging.predict(points, ground)
            if picks.is_absent[:, contact].any():
                rows = picks.is_met[:, contact] | picks.is_absent[:, contact]
                known = self.stations.positions[rows], picks.is_met[rows, contact].astype(float)
                met[:, contact] = idw.interpolate(*known, points, _PINCH_HOLES)
        for member, shares in _PINCH.items():
            depths[member] = _stacked(depths[member], kept=np.interp(met, shares, (0, 1)))
        if (wanted[LITHOLOGY] and contacts) or self._is_baseless.any():
            layered = depths[KRIGING]
            thin = np.minimum(np.diff(layered, prepend=0), _THIN_M + _THIN_PER_DEPTH * layered)
            voted = self.vote.contacts(points, ground, self.sequence, layered)
            depths[LITHOLOGY] = _stacked(voted, least=thin * np.interp(met, _PERSISTENT, (0, 1)))
        return Estimates(depths, deviations)

    def open_ended(self, estimates: Estimates, weights: Floats) -> Floats:
        """Return the blend, in which a bed may go on for good.

        It does where the deepest holes vote for it, if the vote leads or no hole passed through it.
        """
        is_unseen = estimates.depths[LITHOLOGY] >= self.vote.edges[-1]
        is_open = is_unseen & (self._is_baseless | (weights[LITHOLOGY] >= 0.5))
        return np.where(is_open.cumsum(axis=1), np.inf, estimates.blended(weights))


def _stacked(depths: Floats, kept: Floats | float = 1.0, least: Floats | float = 0.0) -> Floats:
    """Return contacts that never cross. Each bed has a share `kept`, and at `least` so much."""
    stacked, above = np.empty_like(depths), np.zeros(len(depths))
    for contact, (depth, share, floor) in enumerate(
        zip(*(each.T for each in np.broadcast_arrays(depths, kept, least)), strict=True)
    ):
        stacked[:, contact] = above = above + np.maximum((depth - above) * share, floor)
    return stacked
