"""Puts arriving readings among stored ones."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from monitoring.series import Series, Times


@dataclass(frozen=True, slots=True, eq=False)
class Merge:
    """`whole` is what to store, and `fresh` is the part of it that is new.

    Of the other arrivals, `duplicates` repeated a reading, `conflicts` gave another value for a
    time that has one, and `missing` had no finite value.
    """

    whole: Series
    fresh: Series
    duplicates: int
    conflicts: int
    missing: int


def merge(stored: Series, times_us: Times, values: NDArray[np.float64]) -> Merge:
    """Merge readings in any order. The first value to arrive for a time is the one that stays."""
    finite = np.isfinite(values)
    if not len(stored) and finite.all() and (times_us[1:] > times_us[:-1]).all():
        whole = Series(times_us, values)
        return Merge(whole, whole, 0, 0, 0)
    all_times = np.concatenate([stored.times_us, times_us[finite]])
    all_values = np.concatenate([stored.values, values[finite]])
    times, first, slot = np.unique(all_times, return_index=True, return_inverse=True)
    whole = Series(times, all_values[first])
    conflicts = int((whole.values[slot] != all_values).sum())
    return Merge(
        whole,
        whole[first >= len(stored)],
        duplicates=len(all_times) - len(times) - conflicts,
        conflicts=conflicts,
        missing=int((~finite).sum()),
    )
