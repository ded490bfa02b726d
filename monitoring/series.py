"""Readings in time."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from geomodel.core.report import Problem

Times = NDArray[np.int64]
"""Microseconds since 1970 in UTC, or since the start of a recording without a clock."""

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)


def to_microseconds(moment: datetime) -> int:
    return (moment - _EPOCH) // _MICROSECOND


def to_datetime(time_us: int) -> datetime:
    return _EPOCH + int(time_us) * _MICROSECOND


def believable_times() -> tuple[int, int]:
    """Return the span from 1800 to a day ahead. A later reading would hide all real ones."""
    latest = datetime.now(UTC) + timedelta(days=1)
    return to_microseconds(datetime(1800, 1, 1, tzinfo=UTC)), to_microseconds(latest)


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """Finite values at strictly increasing times."""

    times_us: Times
    values: NDArray[np.float64]

    def __len__(self) -> int:
        return len(self.times_us)

    def __getitem__(self, rows: slice | NDArray[np.bool_] | NDArray[np.intp]) -> "Series":
        return Series(self.times_us[rows], self.values[rows])

    @classmethod
    def joined(cls, pieces: Sequence["Series"]) -> "Series":
        """Return pieces that follow each other in time as one."""
        return cls(
            np.concatenate([np.empty(0, np.int64), *(piece.times_us for piece in pieces)]),
            np.concatenate([np.empty(0), *(piece.values for piece in pieces)]),
        )

    def between(self, start_us: int, end_us: int) -> "Series":
        """Return the readings from `start_us` to `end_us`, both included."""
        first, last = np.searchsorted(self.times_us, [start_us, end_us + 1])
        return self[first:last]


@dataclass(frozen=True, slots=True, eq=False)
class Channel:
    """One measured quantity. `unit` is empty where the file gives none."""

    name: str
    unit: str
    series: Series


@dataclass(frozen=True, slots=True, eq=False)
class Recording:
    """The channels of one file. Without `has_clock`, times count from the file's start."""

    channels: tuple[Channel, ...]
    has_clock: bool
    problems: tuple[Problem, ...] = ()
