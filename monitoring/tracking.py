"""Tells which of the modes of a later record are those of an earlier one."""

from collections.abc import Sequence

import numpy as np

from monitoring.modes import Mode
from monitoring.subspace import likeness

# Frost alone can raise a frequency by a tenth.
_FARTHEST, _LEAST_LIKENESS = 0.15, 0.7
_NO_MATCH = 1e6


def follow_modes(known: Sequence[Mode], found: Sequence[Mode]) -> list[tuple[Mode, float] | None]:
    """Return for each known mode the one that it has become, and how alike their shapes are."""
    from scipy.optimize import linear_sum_assignment

    followed: list[tuple[Mode, float] | None] = [None] * len(known)
    if not (known and found):
        return followed
    before, after = (np.array([mode.frequency_hz for mode in each]) for each in (known, found))
    alike = likeness(*(np.array([mode.shape for mode in each]) for each in (known, found)))
    shift = np.abs(after / before[:, None] - 1)
    cost = np.where((shift < _FARTHEST) & (alike > _LEAST_LIKENESS), shift + 1 - alike, _NO_MATCH)
    for row, column in zip(*linear_sum_assignment(cost), strict=True):
        if cost[row, column] < _NO_MATCH:
            followed[row] = found[column], float(alike[row, column])
    return followed
