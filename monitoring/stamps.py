"""Dates and times as loggers and spreadsheets write them."""

import re
from dataclasses import dataclass
from datetime import UTC, date, tzinfo
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from geomodel.core.errors import AmbiguousDates, InvalidOption
from geomodel.core.report import Report
from monitoring.series import Times
from monitoring.zones import parse_zone, wall_clock_to_utc

_STAMP = re.compile(
    r"(?P<date>\d{4}[-/.]\d{1,2}[-/.]\d{1,2}|\d{1,2}[-/.]\d{1,2}[-/.](?:\d{4}|\d\d)"
    r"|\d{1,2}[- ][a-z]{3,9}[- ](?:\d{4}|\d\d)|[a-z]{3,9} \d{1,2},? \d{4})"
    r"(?:[T\s,_]+(?P<hour>\d{1,2}):(?P<minute>[0-5]\d)"
    r"(?::(?P<second>[0-5]\d)(?:[.,](?P<fraction>\d+))?)?\s*(?P<half>[ap]m)?"
    r"\s*(?P<zone>Z|UTC|GMT|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?)?)?",
    re.I,
)
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_EPOCH_DAY = date(1970, 1, 1).toordinal()


@dataclass(frozen=True, slots=True)
class Clock:
    """What the user says of a file's dates. None leaves it to the file."""

    zone: tzinfo | None = None
    day_first: bool | None = None
    written_us: int | None = None


def is_stamp(text: str) -> bool:
    return _STAMP.fullmatch(text) is not None


def parse_stamps(
    cells: list[str], source: str, clock: Clock, report: Report
) -> tuple[Times, NDArray[np.bool_]]:
    """Return each cell's time in UTC, and which cells had one."""
    matches = [_STAMP.fullmatch(cell) for cell in cells]
    dates = dict.fromkeys(match["date"] for match in matches if match)
    day_first = _day_first(list(dates), source) if clock.day_first is None else clock.day_first
    days = {text: _day(text, day_first) for text in dates}

    times = np.zeros(len(cells), dtype=np.int64)
    valid, naive = np.zeros((2, len(cells)), dtype=np.bool_)
    for row, match in enumerate(matches):
        day = days[match["date"]] if match else None
        within = _time_of_day_us(match) if match else None
        if match and day is not None and within is not None:
            times[row] = day * 86_400_000_000 + within
            valid[row], naive[row] = True, not match["zone"]
    if naive.any():
        times[naive] = in_utc(times[naive], source, clock, report)
    return times, valid


def in_utc(wall_us: Times, source: str, clock: Clock, report: Report) -> Times:
    if clock.zone is None:
        report.warn(source, "The times name no zone and were read as UTC (see --timezone).")
    return wall_clock_to_utc(wall_us, clock.zone or UTC, source, clock.written_us)


def _day_first(dates: list[str], source: str) -> bool:
    """Tell the order of day and month from the dates themselves, or ask."""
    pairs = [(t, int(m[1]), int(m[2])) for t in dates if (m := re.match(r"(\d\d?)\D(\d\d?)\D", t))]
    if any(first > 12 for _, first, _ in pairs):
        return True
    if any(second > 12 for _, _, second in pairs):
        return False
    # Dates with full stops are written day first wherever they are used.
    for text, first, second in pairs:
        if first != second and "." not in text and min(first, second) > 0:
            raise AmbiguousDates(
                f"{source}: '{text}' could be {first} {_MONTHS[second - 1].title()} or "
                f"{second} {_MONTHS[first - 1].title()}. "
                "Say which (--day-first or --month-first)."
            )
    return True


def _day(text: str, day_first: bool) -> int | None:
    parts = re.findall(r"\d+|[a-z]+", text.lower())
    if len(parts[0]) == 4 and parts[0].isdigit():
        year, month, day = parts
    elif parts[1].isalpha() or (day_first and parts[0].isdigit()):
        day, month, year = parts
    else:
        month, day, year = parts
    try:
        number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
        century = 0 if len(year) == 4 else 2000 if int(year) < 70 else 1900
        found = date(century + int(year), number, int(day))
    except ValueError:
        return None
    return found.toordinal() - _EPOCH_DAY if 1800 < found.year < 2200 else None


def _time_of_day_us(match: re.Match[str]) -> int | None:
    """Return the time since the midnight of the stamp's date, in UTC if the stamp has a zone."""
    hour = int(match["hour"] or 0)
    if match["half"]:
        hour = hour % 12 + (12 if match["half"].lower() == "pm" else 0)
    seconds = hour * 3600 + int(match["minute"] or 0) * 60 + int(match["second"] or 0)
    offset = _offset_s(match["zone"]) if match["zone"] else 0
    if seconds > 86_400 or offset is None:
        return None
    return (seconds - offset) * 10**6 + int((match["fraction"] or "").ljust(6, "0")[:6])


@lru_cache(maxsize=32)
def _offset_s(zone: str) -> int | None:
    try:
        offset = parse_zone(zone).utcoffset(None)
    except InvalidOption:
        return None
    return int(offset.total_seconds()) if offset else 0
