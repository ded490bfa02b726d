"""Time zones, and wall-clock times in them."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from geomodel.core.errors import AmbiguousTimezone, InvalidOption
from monitoring.series import Times, to_datetime

_OFFSET = re.compile(r"(?:UTC|GMT)?\s*([+-])(\d{1,2})(?::?([0-5]\d))?", re.I)
# Clocks change on the quarter hour everywhere.
_QUARTER_US = 15 * 60 * 10**6
_PROMPT_US = 20 * 60 * 10**6


def parse_zone(name: str) -> tzinfo:
    """Return the zone for a name such as "Europe/Berlin", or a fixed offset such as "+01:00"."""
    name = name.strip()
    if name.upper() in ("Z", "UTC", "GMT"):
        return UTC
    try:
        if match := _OFFSET.fullmatch(name):
            size = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
            return timezone(-size if match[1] == "-" else size)
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InvalidOption(
            f"'{name}' is not a time zone. Give a name such as Europe/Berlin, or an offset "
            "such as +01:00."
        ) from None


def wall_clock_to_utc(
    wall_us: Times, zone: tzinfo, source: str, written_us: int | None = None
) -> Times:
    """Convert wall-clock times in file order. The repeated autumn hour is told by that order.

    If all of them lie within that hour, it is told by when they were written.
    """
    quarters, slot = np.unique(wall_us // _QUARTER_US, return_inverse=True)
    moments = [to_datetime(quarter * _QUARTER_US).replace(tzinfo=zone) for quarter in quarters]
    first, second = (np.array([_offset_us(m, fold) for m in moments])[slot] for fold in (0, 1))
    if (skipped := np.flatnonzero(first < second)).size:
        raise AmbiguousTimezone(
            f"{source}: {to_datetime(wall_us[skipped[0]]):%Y-%m-%d %H:%M} does not exist in "
            f"{zone}, where the clocks went forward. The logger probably keeps a fixed offset: "
            "give that, such as +01:00 (--timezone)."
        )
    offsets = first.copy()
    repeated = np.flatnonzero(first > second)
    for run in np.split(repeated, np.flatnonzero(np.diff(repeated) > 1) + 1):
        steps = np.diff(wall_us[run])
        back = np.flatnonzero(steps < 0 if (steps < 0).any() else steps == 0)
        if back.size == 1:
            later = run[back[0] + 1 :]
            offsets[later] = second[later]
        elif run.size and run[0] == 0 and (steps >= 0).all():
            last = run[-1]
            if last + 1 < len(wall_us):
                is_second = wall_us[last + 1] > wall_us[last]
            else:
                is_second = _is_second(
                    wall_us[last], (first[last], second[last]), written_us, source
                )
            offsets[run] = (second if is_second else first)[run]
    return np.asarray(wall_us - offsets, dtype=np.int64)


def _is_second(wall_us: int, offsets: tuple[int, int], written_us: int | None, source: str) -> bool:
    for is_second, offset in zip((False, True), offsets, strict=True):
        if written_us is not None and abs(wall_us - offset - written_us) < _PROMPT_US:
            return is_second
    raise AmbiguousTimezone(
        f"{source}: {to_datetime(wall_us):%Y-%m-%d %H:%M} came twice, as the clocks went back, and "
        "nothing tells which is meant. Give the offset, such as +01:00 (--timezone)."
    )


def _offset_us(moment: datetime, fold: int) -> int:
    return (moment.replace(fold=fold).utcoffset() or timedelta()) // timedelta(microseconds=1)
