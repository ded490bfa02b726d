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
from monitoring.series import Times, to_datetime
from monitoring.stamps import Clock, in_utc, is_stamp, parse_stamps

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
_DAYS_HEADING = re.compile(
    r"(?:excel|matlab|serial)?(?:date|datetime|datenum|datum|time|timestamp)"
)
_DAY_UNITS = ("", "d", "day", "days", "utc", "excel", "matlab")
# Each program's number for 1 January 1970, and the days from then to 1985 and to 2100.
_DAY_ZEROS, _DAYS_SINCE_1970 = {"spreadsheet": 25_569, "MATLAB": 719_529}, (5_479, 47_482)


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
    """Read the table's dates, else its day numbers or seconds, else count its rows at `rate_hz`."""
    for index in range(len(table.headings)):
        if any(is_stamp(row[index]) for row in table.rows[:20]):
            return _from_stamps(table, index, clock, report)
    for index in range(len(table.headings)):
        if counted_days := _from_day_numbers(table, index, clock, report):
            return counted_days
    if not table.rows:
        raise UnusableData(f"{table.source}: no row under its header can be read as readings.")
    for index, heading in enumerate(table.headings):
        if is_time_heading(heading) and (heading.key != "t" or index == 0):
            return _from_numbers(table, index)
    if rate_hz is None:
        raise MissingClock(
            f"{table.source}: no column holds dates or seconds. "
            "Add one, or give the number of readings a second (--rate)."
        )
    times = at_rate(len(table.rows), rate_hz)
    return Timeline(times, np.ones(len(times), dtype=np.bool_), False, ())


def at_rate(count: int, rate_hz: float) -> Times:
    if not 1e-6 <= rate_hz <= 1e6:
        raise InvalidOption(f"{rate_hz:g} is not a sampling rate. Give readings a second.")
    return np.round(np.arange(count) * 1e6 / rate_hz).astype(np.int64)


def _from_stamps(table: Table, index: int, clock: Clock, report: Report) -> Timeline:
    cells, columns = table.column(index), [index]
    if not any(":" in cell for cell in cells[:20]):
        for other in range(len(table.headings)):
            if any(_TIME_OF_DAY.match(row[other]) for row in table.rows[:20]):
                cells = [f"{row[index]} {row[other]}" for row in table.rows]
                columns.append(other)
                break
    return Timeline(*parse_stamps(cells, table.source, clock, report), True, tuple(columns))


def _from_day_numbers(table: Table, index: int, clock: Clock, report: Report) -> Timeline | None:
    """A spreadsheet's are taken only under a heading for them, as they could be any reading."""
    heading = table.headings[index]
    is_named = bool(_DAYS_HEADING.fullmatch(heading.key)) and heading.unit.lower() in _DAY_UNITS
    first = parse_number(table.rows[0][index].replace(",", ".")) if table.rows else None
    if first is None or not (is_named or index == 0):
        return None
    for program, zero in _DAY_ZEROS.items():
        is_plausible = _DAYS_SINCE_1970[0] < first - zero < _DAYS_SINCE_1970[1]
        if not is_plausible or not (is_named or program == "MATLAB"):
            continue
        days = _numbers(table, index) - zero
        valid = (days > _DAYS_SINCE_1970[0]) & (days < _DAYS_SINCE_1970[1])
        steps = np.diff(days[valid])
        if not is_named and not (len(steps) and (steps > 0).all() and (steps < 1).any()):
            return None
        seconds = days * 86_400
        # Six decimals of a day are a tenth of a second, and float64 holds ten microseconds.
        is_whole = (np.abs(seconds - seconds.round())[valid] < 0.05).all()
        times = _microseconds(seconds, valid).round(-6 if is_whole else -3)
        start = f"{to_datetime(times[valid][0]):%Y-%m-%d %H:%M}"
        report.warn(table.source, f"Read as {program} day numbers, from {start}: '{heading.text}'.")
        times[valid] = in_utc(times[valid], table.source, clock, report)
        return Timeline(times, valid, True, (index,))
    return None


def _numbers(table: Table, index: int) -> NDArray[np.float64]:
    mark = table.decimal_mark(index, list(range(len(table.headings))))
    return np.array([parse_number(cell, mark) for cell in table.column(index)], dtype=np.float64)


def _from_numbers(table: Table, index: int) -> Timeline:
    heading, numbers = table.headings[index], _numbers(table, index)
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
