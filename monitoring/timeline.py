"""Finds the time of each row of a logger's table."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from geomodel.core.errors import InvalidOption, MissingClock, UnusableData
from geomodel.core.report import Report
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import parse_number
from geomodel.tables.table import Table
from monitoring.series import Times
from monitoring.stamps import Clock, is_stamp, parse_stamps

_TIME_HEADING = re.compile(
    r"(?:t|time|timestamp|elapsed|elapsedtime|epoch|unixtime)(s|ms|sec)?|seconds"
)
_SECONDS_PER_UNIT = {
    "": 1.0,
    "s": 1.0,
    "sec": 1.0,
    "seconds": 1.0,
    "ms": 1e-3,
    "min": 60,
    "h": 3600,
}
_TIME_OF_DAY = re.compile(r"\d{1,2}:\d\d")
# Seconds since 1970 from 1985 to 2100. Elapsed times and day numbers stay well below.
_EPOCH_RANGE = (4.7e8, 4.1e9)
_LONGEST_LEAD_IN = 20_000


@dataclass(frozen=True, slots=True, eq=False)
class Timeline:
    """The time of each row, where `valid`, and the `columns` that it was read from."""

    times_us: Times
    valid: NDArray[np.bool_]
    has_clock: bool
    columns: tuple[int, ...]


def is_time_heading(heading: Heading) -> bool:
    return _TIME_HEADING.fullmatch(heading.key) is not None


def find_timeline(table: Table, clock: Clock, rate_hz: float | None, report: Report) -> Timeline:
    """Read the table's dates, else its column of seconds, else count its rows at `rate_hz`."""
    for index in range(len(table.headings)):
        if any(is_stamp(row[index]) for row in table.rows[:20]):
            return _from_stamps(table, index, clock, report)
    for index, heading in enumerate(table.headings):
        if is_time_heading(heading) and (heading.key != "t" or index == 0):
            return _from_numbers(table, index)
    if rate_hz is None:
        raise MissingClock(
            f"{table.source}: no column holds dates or seconds. "
            "Add one, or give the number of readings a second (--rate)."
        )
    if not 1e-6 <= rate_hz <= 1e6:
        raise InvalidOption(f"{rate_hz:g} is not a sampling rate. Give readings a second.")
    times = np.round(np.arange(len(table.rows)) * 1e6 / rate_hz).astype(np.int64)
    return Timeline(times, np.ones(len(times), dtype=np.bool_), False, ())


def _from_stamps(table: Table, index: int, clock: Clock, report: Report) -> Timeline:
    cells, columns = table.column(index), [index]
    if not any(":" in cell for cell in cells[:20]):
        for other in range(len(table.headings)):
            if any(_TIME_OF_DAY.match(row[other]) for row in table.rows[:20]):
                cells = [f"{row[index]} {row[other]}" for row in table.rows]
                columns.append(other)
                break
    return Timeline(*parse_stamps(cells, table.source, clock, report), True, tuple(columns))


def _from_numbers(table: Table, index: int) -> Timeline:
    heading = table.headings[index]
    mark = table.decimal_mark(index, list(range(len(table.headings))))
    numbers = np.array([parse_number(cell, mark) for cell in table.column(index)], dtype=np.float64)
    valid = np.isfinite(numbers)
    middle = float(np.median(numbers[valid])) if valid.any() else np.nan
    for per_second in (1, 1e3, 1e6, 1e9):
        if _EPOCH_RANGE[0] < middle / per_second < _EPOCH_RANGE[1]:
            valid &= np.abs(numbers / per_second) < 2 * _EPOCH_RANGE[1]
            return Timeline(_microseconds(numbers / per_second, valid), valid, True, (index,))

    suffix = _TIME_HEADING.fullmatch(heading.key)
    unit = heading.unit.lower() or (suffix[1] if suffix else None) or ""
    starts_late = valid.any() and numbers[valid].min() > _LONGEST_LEAD_IN
    if not valid.any() or unit not in _SECONDS_PER_UNIT or (starts_late and not unit):
        raise UnusableData(
            f"{table.where(0)}: '{table.rows[0][index]}' in column '{heading.text}' is not a time "
            "that can be read. Write times as 2026-03-04 08:15:00, or as seconds under 'time (s)'."
        )
    seconds = numbers * _SECONDS_PER_UNIT[unit]
    valid &= np.abs(seconds) < _EPOCH_RANGE[1]
    return Timeline(_microseconds(seconds, valid), valid, False, (index,))


def _microseconds(seconds: NDArray[np.float64], valid: NDArray[np.bool_]) -> Times:
    return np.asarray(np.round(np.where(valid, seconds, 0) * 1e6), dtype=np.int64)


def spread_shared(times_us: Times) -> Times:
    """Return sorted times made distinct: those that share a stamp fill the time up to the next."""
    stamps, first, counts = np.unique(times_us, return_index=True, return_counts=True)
    steps = np.diff(stamps)
    room = int(steps.min()) if steps.size else 10**6
    place = np.arange(len(times_us)) - np.repeat(first, counts)
    spread = times_us + place * room // np.repeat(counts, counts)
    # Where there is less than a microsecond each, later readings make way.
    ramp = np.arange(len(spread))
    return np.asarray(np.maximum.accumulate(spread - ramp) + ramp, dtype=np.int64)
