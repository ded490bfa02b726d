"""Finds readings that the weather does not explain. It detects a change, and diagnoses nothing.

Each channel is fitted as a piecewise-linear function of the explaining channels and of their recent
means, with a bend at 0 for frost. A row's score is the Mahalanobis distance of what is left, or of
its mean over the last rows, as a share of what rows held out of the fit reached in the baseline.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from geomodel.core.errors import UnusableData
from geomodel.core.report import Problem, Report, counted
from monitoring.sampling import Values, values_at
from monitoring.series import Channel, Series, Times

Mask = NDArray[np.bool_]

_LEAST_ROWS, _LEAST_ROWS_A_SIDE, _LEAST_ROWS_A_TERM = 30, 15, 12
_MEMORIES_H, _THAW_H = (4, 24), 4
_THAWED = 0.1
_FOLDS, _BLOCKS = 5, 40
_SMOOTHED_ROWS = 6
# For each of the two distances, so that under 1% of sound rows pass either.
_FALSE_ALARMS = 0.003
# So far beyond what was learned, as a share of that range, twice the distance is allowed.
_DOUBT_DOUBLES_AT = 0.08


@dataclass(frozen=True, slots=True, eq=False)
class Novelty:
    """An entry for each time after the baseline. A score is NaN where it cannot be judged.

    `is_outside` marks the times whose conditions the baseline never had.
    """

    times_us: Times
    scores: Values
    is_outside: Mask
    problems: tuple[Problem, ...]

    @property
    def is_flagged(self) -> Mask:
        return self.scores > 1


def detect_novelty(
    channels: Sequence[Channel], explain_by: Sequence[Channel], baseline_until_us: int
) -> Novelty:
    """Learn how `channels` follow `explain_by` up to a time, and judge each later row."""
    report = Report()
    times = np.unique(Series.joined([each.series for each in channels]).times_us)
    is_early = times <= baseline_until_us
    causes = np.column_stack(
        [np.empty((len(times), 0)), *(values_at(c.series, times) for c in explain_by)]
    )
    is_known = np.isfinite(causes).all(axis=1)
    values = _learnable(channels, times, is_early & is_known, report)
    learned = is_early & is_known & np.isfinite(values).any(axis=1)
    terms = _terms(times, causes, learned)
    left = np.column_stack([_unexplained(terms, each, learned) for each in values.T])
    is_frost = (np.fmin(causes, _running_mean(causes, _THAW_H / _step_h(times)))[:, :1] < 0).any(
        axis=1
    )
    # Ice stiffens a structure far more than any fit to milder days would foretell.
    is_icy = _running_mean(1.0 * is_frost, _THAW_H / _step_h(times)) > _THAWED
    is_new_frost = is_icy & ~learned & ((learned & is_frost).sum() < _LEAST_ROWS)
    recent = _running_mean(np.where(is_new_frost[:, None], np.nan, left), _SMOOTHED_ROWS)
    scores = np.fmax(*(_scores(each, learned, is_frost) for each in (left, recent)))
    low, high = causes[learned].min(axis=0), causes[learned].max(axis=0)
    beyond = (np.maximum(low - causes, causes - high) / np.maximum(high - low, 1e-12)).clip(0)
    scores = scores / (1 + beyond.sum(axis=1) / _DOUBT_DOUBLES_AT)
    scores[is_new_frost] = scores[is_new_frost].clip(max=1)
    if count := int(is_new_frost.sum()):
        words = "The baseline had too little frost, so none is flagged of the"
        report.warn(explain_by[0].name, f"{words} {counted(count, 'row')} in or after one.")
    for each, least, most, own in zip(explain_by, low, high, beyond[~is_early].T, strict=True):
        if count := int((own > 0).sum()):
            words = f"outside the {least:.4g} to {most:.4g} that was learned"
            report.warn(
                each.name, f"In {counted(count, 'row')} it is {words}. They count for less."
            )
    if count := int((~is_known & ~is_early).sum()):
        report.warn(
            "novelty", f"Not judged, for lack of an explaining value: {counted(count, 'row')}."
        )
    is_outside = (beyond > 0).any(axis=1) | is_new_frost
    return Novelty(times[~is_early], scores[~is_early], is_outside[~is_early], (*report.problems,))


def _learnable(channels: Sequence[Channel], times: Times, is_early: Mask, report: Report) -> Values:
    columns = []
    for channel in channels:
        column = np.full(len(times), np.nan)
        column[np.searchsorted(times, channel.series.times_us)] = channel.series.values
        early = column[is_early & np.isfinite(column)]
        if len(early) >= _LEAST_ROWS and np.ptp(early) > 0:
            columns.append(column)
        else:
            report.warn(channel.name, "Left out, with too few values in the baseline, or only one.")
    if not columns:
        raise UnusableData(
            f"No channel has {_LEAST_ROWS} readings in the baseline that vary and are explained. "
            "End the baseline later, or choose other channels."
        )
    return np.column_stack(columns)


def _terms(times: Times, causes: Values, learned: Mask) -> Values:
    """Return the columns of the fit, the likeliest first, and as many as the baseline bears."""
    step_h = _step_h(times)
    means = [
        _running_mean(causes, hours / step_h)
        for hours in _MEMORIES_H
        if 1 < hours / step_h < learned.sum() / 10
    ]

    def bends(columns: Values, share: float | None) -> list[Values]:
        knots = (
            np.zeros(columns.shape[1])
            if share is None
            else np.quantile(columns[learned], share, axis=0)
        )
        below = (columns[learned] < knots).sum(axis=0)
        is_seen = np.minimum(below, learned.sum() - below) >= _LEAST_ROWS_A_SIDE
        return [*np.minimum(columns - knots, 0).T[is_seen]]

    terms = [np.ones(len(times)), *causes.T, *bends(causes, None)]
    terms += [term for mean in means for term in (*mean.T, *bends(mean, None))]
    terms += [term for share in (0.5, 0.1, 0.8, 0.25) for term in bends(causes, share)]
    return np.column_stack(terms[: max(learned.sum() // _LEAST_ROWS_A_TERM, 1 + causes.shape[1])])


def _step_h(times: Times) -> float:
    return float(np.median(np.diff(times))) / 3.6e9


def _running_mean(columns: Values, rows: float) -> Values:
    """Exponential, of the past only, and NaN where the row itself is."""
    from scipy.signal import lfilter

    is_known, keep = np.isfinite(columns), np.exp(-1 / rows)
    sums, weights = (
        lfilter([1], [1, -keep], each, axis=0) for each in (np.nan_to_num(columns), is_known)
    )
    return np.asarray(sums / np.where(is_known, weights, np.nan))


def _unexplained(terms: Values, values: Values, learned: Mask) -> Values:
    """In the baseline, each block of rows is predicted without itself, as later rows are."""
    rows = np.flatnonzero(learned & np.isfinite(values))

    def fitted(used: NDArray[np.intp]) -> Values:
        weights = np.linalg.lstsq(terms[used], values[used])[0]
        misses = np.abs(values[used] - terms[used] @ weights)
        used = used[misses <= 3 * np.quantile(misses, 0.95)]
        return np.asarray(np.linalg.lstsq(terms[used], values[used])[0])

    left = values - terms @ fitted(rows)
    folds = np.arange(len(rows)) * _BLOCKS // len(rows) % _FOLDS
    for fold in range(_FOLDS):
        held = rows[folds == fold]
        left[held] = values[held] - terms[held] @ fitted(rows[folds != fold])
    return np.asarray(left)


def _scores(left: Values, learned: Mask, is_frost: Mask) -> Values:
    """A frozen structure scatters more, so frost has a measure of its own if it was seen enough."""
    enough = _LEAST_ROWS + _LEAST_ROWS_A_TERM * left.shape[1]
    is_split = min((learned & is_frost).sum(), (learned & ~is_frost).sum()) >= enough
    distances = np.full(len(left), np.nan)
    for rows in (is_frost, ~is_frost) if is_split else (np.ones(len(left), dtype=bool),):
        distances[rows] = _distances(left[rows], learned[rows])
    limit = float(np.nanquantile(distances[learned], 1 - _FALSE_ALARMS))
    return np.asarray(distances / max(limit, 1.0))


def _distances(left: Values, learned: Mask) -> Values:
    """As shares of the limit that normal scatter would have, over the channels that a row has."""
    from scipy.stats import chi2

    is_known = np.isfinite(left)
    scaled = left / np.maximum(np.sqrt(np.nanmean(left[learned] ** 2, axis=0)), 1e-300)
    # A few wild readings in the baseline must not hide everything after it.
    tame, counts = np.nan_to_num(scaled[learned]).clip(-4, 4), is_known[learned].astype(float)
    spread = tame.T @ tame / np.sqrt(np.outer(*[counts.sum(axis=0).clip(1)] * 2))
    spread += np.eye(len(spread)) * (1e-9 + np.diag(spread) * len(spread) / learned.sum())
    distances = np.full(len(left), np.nan)
    patterns, which = np.unique(is_known, axis=0, return_inverse=True)
    for number, has in enumerate(patterns):
        if has.any():
            own = scaled[which == number][:, has]
            squares = (own * np.linalg.solve(spread[np.ix_(has, has)], own.T).T).sum(axis=1)
            distances[which == number] = np.sqrt(squares / chi2.isf(_FALSE_ALARMS, has.sum()))
    return distances
