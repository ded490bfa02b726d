"""Logger files: a row for each time and a column for each channel, or a row for each reading."""

from collections import Counter
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from geomodel.core.errors import UnusableData, WrongKindOfFile
from geomodel.core.files import AnyPath, describe_content, read_bytes
from geomodel.core.report import Report, counted, some_of
from geomodel.tables.delimited import find_header, read_table
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import DecimalMark, is_missing, is_number, parse_number
from geomodel.tables.table import Table
from geomodel.tables.text import decode_text
from monitoring.series import Channel, Recording, Series
from monitoring.stamps import Clock, is_stamp
from monitoring.timeline import Timeline, find_timeline, is_time_heading, spread_shared
from monitoring.zones import parse_zone

_Values = NDArray[np.float64]
_Column = tuple[str, str, _Values]
_NO_VALUE_MARKS = (-99_999, -9_999, -7_999, -6_999, -999.9, -999.25)
_SENSOR_KEYS = ("sensor", "sensorid", "sensorname", "channel", "tag", "name", "id")


def read_readings(
    path: AnyPath,
    *,
    timezone: str | None = None,
    rate_hz: float | None = None,
    day_first: bool | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
) -> Recording:
    """Read a CSV or text file of readings.

    `timezone` is that of times which name none: a zone's name or a fixed offset. `rate_hz` is
    for a file with no time column. `day_first` settles dates such as 03/04/2026.
    """
    file, report = Path(path), Report()
    clock = Clock(parse_zone(timezone) if timezone else None, day_first)
    content = read_bytes(file)
    text = decode_text(content, file.name, report, encoding)
    kind = describe_content(content)
    table = None if kind else read_table(text, file.name, _is_header, report, decimal)
    if table is None:
        cause = f"this is {kind}, not readings" if kind else "no table of readings was found"
        raise WrongKindOfFile(
            f"{file.name}: {cause}. Give a CSV file with a header, a time column and a column "
            "for each sensor."
        )
    timeline = find_timeline(table, clock, rate_hz, report)
    _report_rows(table, np.flatnonzero(~timeline.valid).tolist(), "no readable time", report)
    columns = _long_form(table, report) or _wide_form(table, timeline, report)
    channels, shared = [], []
    for name, unit, values in columns:
        rows = np.flatnonzero(timeline.valid & np.isfinite(values))
        rows = rows[np.argsort(timeline.times_us[rows], kind="stable")]
        times = timeline.times_us[rows]
        if (np.diff(times) == 0).any():
            times = spread_shared(times)
            shared.append(name)
        if marks := np.isin(values[rows], _NO_VALUE_MARKS).sum():
            report.warn(
                name,
                f"Kept as values: {counted(int(marks), 'reading')} such as -9999, which loggers "
                "write for a gap. If they are gaps, clear those cells.",
            )
        channels.append(Channel(name, unit, Series(times, values[rows])))
    if shared:
        report.warn(
            file.name,
            f"Readings of {some_of(shared)} share times, and were spread evenly up to the next.",
        )
    if not any(len(channel.series) for channel in channels):
        raise UnusableData(f"{file.name}: no row has both a time and a number. Check the file.")
    return Recording(tuple(channels), timeline.has_clock, tuple(report.problems))


def holds_readings(text: str) -> bool:
    """Whether the start of a file looks like something that `read_readings` reads."""
    return find_header(text, _is_header) is not None


def _is_header(headings: list[Heading], below: list[str]) -> bool:
    """A header is a row of names, over a row of numbers or with a time column over text."""
    names = [heading for heading in headings if heading.text]
    if not names or any(is_stamp(h.text) for h in names) or is_number(names[0].text):
        return False
    if len(names) > 1 and any(map(is_time_heading, names)) and len(below) in (0, len(headings)):
        return True
    cells = [cell for cell in below if cell]
    data = sum(is_number(cell) or is_stamp(cell) or is_missing(cell) for cell in cells)
    return len(names) >= len(cells) > 0 and data >= len(cells) / 2


def _wide_form(table: Table, timeline: Timeline, report: Report) -> list[_Column]:
    indices = [i for i in range(len(table.headings)) if i not in timeline.columns]
    names = Counter(table.headings[index].name for index in indices)
    columns: dict[str, _Column] = {}
    for index in indices:
        heading = table.headings[index]
        cells = [cell for cell in table.column(index) if not is_missing(cell)]
        if cells and not any(map(is_number, cells[:200])):
            report.warn(table.source, f"Column '{heading.text}' holds text and was not read.")
        elif cells or (heading.text and not is_time_heading(heading)):
            name = heading.name if names[heading.name] == 1 else heading.text
            if not name or name in columns:
                name = f"{name} column {index + 1}".strip()
            columns[name] = (name, heading.unit, _numbers(table, index, indices, report))
    return list(columns.values())


def _long_form(table: Table, report: Report) -> list[_Column]:
    """Return the channels of a table with a sensor column and a value column; else none."""
    keys = [heading.key for heading in table.headings]
    sensor = next((keys.index(key) for key in _SENSOR_KEYS if key in keys), None)
    value = next((keys.index(key) for key in ("value", "reading") if key in keys), None)
    if sensor is None or value is None:
        return []
    values, names = _numbers(table, value, [value], report), np.array(table.column(sensor))
    _report_rows(table, np.flatnonzero(names == "").tolist(), "no sensor", report)
    stated = table.headings[value].unit
    units = table.column(keys.index("unit")) if "unit" in keys else [stated] * len(names)
    return [
        (name, unit, np.where(names == name, values, np.nan))
        for name, unit in dict(zip(names.tolist(), units, strict=True)).items()
        if name
    ]


def _numbers(table: Table, index: int, among: list[int], report: Report) -> _Values:
    cells = table.column(index)
    mark = table.decimal_mark(index, among)
    values = np.array([parse_number(cell, mark) for cell in cells], dtype=np.float64)
    unread = [
        row for row in np.flatnonzero(np.isnan(values)).tolist() if not is_missing(cells[row])
    ]
    _report_rows(table, unread, f"no number under '{table.headings[index].text}'", report)
    return values


def _report_rows(table: Table, rows: list[int], fault: str, report: Report) -> None:
    if rows:
        lines = some_of([table.lines[row] for row in rows])
        report.error(
            table.where(rows[0]), f"Left out, with {fault}: {counted(len(rows), 'row')} ({lines})."
        )
