"""Chooses a blend of the methods, and measures it on boreholes that had no part in the choice."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations, product

import numpy as np

from geomodel.core.arrays import Floats, Ints
from geomodel.core.progress import Progress
from geomodel.ground.estimation.contacts import pick
from geomodel.ground.estimation.fitting import KRIGING, MEMBERS, TIN, Estimates, Fit, Geology
from geomodel.ground.estimation.idw import nearest
from geomodel.ground.estimation.scoring import baseline_lengths, right_lengths
from geomodel.ground.estimation.stations import Stations
from geomodel.ground.scores import COVERAGE, Score, Validation

_FOLDS = 5
_FEWEST_TO_CHOOSE = 8
_MOST_TO_CHOOSE_BY = 300
_BLENDS = np.array([w for w in product(range(5), repeat=len(MEMBERS)) if sum(w) == 4]) / 4
# Blends whose errors exceed the best one's by about this share are averaged with it.
_AS_GOOD = 0.02
_NORMAL_90 = 1.645
_FEWEST_TO_CALIBRATE = 9


@dataclass(frozen=True, slots=True, eq=False)
class Choice:
    """A weight for each member, and what turns a spread into half a 90% interval."""

    weights: Floats
    widening: float


@dataclass(frozen=True, slots=True, eq=False)
class _Trial:
    """Logs, what others predict for them, and the contacts that they met by row and column."""

    logs: Stations
    sequence: Ints
    estimates: Estimates
    met: tuple[Ints, Ints]
    depths: Floats

    def errors(self, weights: Floats) -> Floats:
        return np.asarray(self.estimates.blended(weights)[self.met] - self.depths)


def cross_validate(
    stations: Stations,
    geology: Geology,
    weights: Floats | None,
    names: tuple[Sequence[str], Sequence[str]],
    progress: Progress,
) -> tuple[Choice, Validation]:
    """Predict each fifth of the holes from the others. `names` are those of holes and of units.

    A hole's fold is its number modulo five. Unless `weights` are given, those for a fold are
    chosen by predicting each of the other four from the remaining three. So is the width of its
    intervals. The choice for the model itself is made on all five.
    """
    folds = stations.holes % _FOLDS
    present = np.unique(folds).tolist()
    if weights is None and len(np.unique(stations.holes)) < _FEWEST_TO_CHOOSE:
        weights = np.eye(len(MEMBERS))[TIN]
    choose = partial(_choice, given=weights)
    if len(present) < 2:
        return choose([]), Validation(None, None)
    wanted = np.ones(len(MEMBERS)) if weights is None else weights

    inner: dict[int, list[_Trial]] = {fold: [] for fold in present}
    for number, pair in enumerate(combinations(present, 2) if len(present) > 2 else ()):
        progress(number / 15, "Choosing a method")
        fit = geology.fit(stations.select(~np.isin(folds, pair)))
        rows = np.flatnonzero(np.isin(folds, pair))
        rows = rows[:: len(rows) // (2 * _MOST_TO_CHOOSE_BY) + 1]
        both = fit.estimates(stations.positions[rows], stations.ground[rows], wanted)
        for scored, predicted in (pair, pair[::-1]):
            if (own := folds[rows] == predicted).any():
                estimates = Estimates(both.depths[:, own], both.deviations[own])
                inner[scored].append(_trial(fit, stations.select(rows[own]), estimates))

    outer, runs, contacts = [], [], []
    for fold in present:
        progress((10 + fold) / 15, "Measuring the model")
        fit, logs = geology.fit(stations.select(folds != fold)), stations.select(folds == fold)
        outer.append(_trial(fit, logs, fit.estimates(logs.positions, logs.ground, wanted)))
        choice = choose(inner[fold])
        runs.append(_run_results(outer[-1], fit, choice))
        contacts.append(_contact_results(outer[-1], fit, choice))
    return choose(outer), _summary(np.hstack(runs), np.hstack(contacts), *names)


def _trial(fit: Fit, logs: Stations, estimates: Estimates) -> _Trial:
    picks = pick(logs, fit.sequence, estimates.depths[KRIGING])
    # A boundary counts once, as the base of the bed over it.
    row, contact = np.nonzero((picks.least == picks.most) & picks.is_met[:, :-1])
    return _Trial(logs, fit.sequence, estimates, (row, contact), picks.least[row, contact])


def _choice(trials: Sequence[_Trial], given: Floats | None) -> Choice:
    weights = _best_blend(trials) if given is None else given
    ratios = [np.abs(t.errors(weights)) / t.estimates.spreads(weights)[t.met] for t in trials]
    ranked = np.sort(np.concatenate([[], *ratios]))
    if len(ranked) < _FEWEST_TO_CALIBRATE:
        return Choice(weights, _NORMAL_90)
    return Choice(weights, float(ranked[int(np.ceil((len(ranked) + 1) * COVERAGE - 1e-9)) - 1]))


def _best_blend(trials: Sequence[_Trial]) -> Floats:
    if not trials:
        return np.asarray(np.eye(len(MEMBERS))[TIN])
    right = sum(
        right_lengths(t.logs, t.sequence, t.estimates.blended(_BLENDS)).sum(axis=(1, 2))
        for t in trials
    ) / sum(t.logs.lengths.sum() for t in trials)
    merits = np.exp((right - np.max(right)) / max(_AS_GOOD * (1 - np.max(right)), 1e-9))
    tenths = np.round(10 * merits @ _BLENDS / merits.sum())
    return np.asarray(tenths / tenths.sum())


def _run_results(trial: _Trial, fit: Fit, choice: Choice) -> Floats:
    """Return a column for each run: its hole, unit and length, and the two lengths right."""
    logs = trial.logs
    right = right_lengths(logs, trial.sequence, trial.estimates.blended(choice.weights))
    columns = logs.holes[:, None], logs.units, logs.lengths, right
    table = np.array(np.broadcast_arrays(*columns, baseline_lengths(logs, fit.stations)))
    return np.asarray(table[:, logs.lengths > 0])


def _contact_results(trial: _Trial, fit: Fit, choice: Choice) -> Floats:
    """Return a column for each contact: its hole, unit, two errors, and whether it is covered."""
    (row, contact), errors = trial.met, trial.errors(choice.weights)
    of_nearest = np.full(len(row), np.nan)
    for number in np.unique(contact):
        least = fit.picks.least[:, number]
        if (saw := least == fit.picks.most[:, number]).any():
            places = trial.logs.positions[row[contact == number]]
            neighbour = nearest(fit.stations.positions[saw], places, 1)[1][:, 0]
            of_nearest[contact == number] = least[saw][neighbour]
    half = choice.widening * trial.estimates.spreads(choice.weights)[trial.met]
    owners = trial.logs.holes[row], trial.sequence[contact]
    table = np.array([*owners, errors, of_nearest - trial.depths, np.abs(errors) <= half + 1e-6])
    return np.asarray(table[:, ~np.isnan(of_nearest)])


def _summary(
    runs: Floats, contacts: Floats, holes: Sequence[str], units: Sequence[str]
) -> Validation:
    (whole,) = _scores([""], runs[0] * 0, runs[2:], contacts[0] * 0, contacts[2:4])
    return Validation(
        whole.accuracy,
        whole.contact_rmse_m,
        whole.baseline_accuracy,
        whole.baseline_contact_rmse_m,
        float(contacts[4].mean()) if contacts.size else None,
        contacts.shape[1],
        _scores(units, runs[1], runs[2:], contacts[1], contacts[2:4]),
        _scores(holes, runs[0], runs[2:], contacts[0], contacts[2:4]),
    )


def _scores(
    names: Sequence[str], of_runs: Floats, lengths: Floats, of_contacts: Floats, errors: Floats
) -> tuple[Score, ...]:
    def sums(owners: Floats, rows: Floats) -> list[list[float]]:
        each = [np.bincount(owners.astype(np.int64), row, len(names)) for row in rows]
        return [*np.transpose(each).tolist()]

    squares = sums(of_contacts, np.vstack([np.ones(len(of_contacts)), errors**2]))
    return tuple(
        Score(
            name,
            round(length, 3),
            round(right / length, 4),
            round(theirs / length, 4),
            round((own / count) ** 0.5, 3) if count else None,
            round((other / count) ** 0.5, 3) if count else None,
        )
        for name, (length, right, theirs), (count, own, other) in zip(
            names, sums(of_runs, lengths), squares, strict=True
        )
        if length
    )
