"""The channels of a table: a column for each, a row for each reading, or a row for each point."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from geomodel.core.report import Report, counted, some_of
from geomodel.tables.numbers import is_missing, is_number, parse_number
from geomodel.tables.table import Table
from monitoring.layouts import UNNAMED
from monitoring.series import Channel, Series
from monitoring.timeline import Timeline, is_time_heading, spread_shared

_Values = NDArray[np.float64]
_Column = tuple[str, str, _Values]
_NO_VALUE_MARKS = (-99_999, -9_999, -7_999, -6_999, -999.9, -999.25)
_SENSOR_KEYS = ("sensor", "sensorid", "sensorname", "channel", "tag", "name", "id")
_POINT_KEYS = (*_SENSOR_KEYS, "point", "pointid", "prism", "target", f"{UNNAMED}1", f"{UNNAMED}2")
_COUNTER_KEYS = ("record", "recordnumber", "linenumber")


def channels_of(table: Table, timeline: Timeline, report: Report) -> list[Channel]:
    _report_rows(table, np.flatnonzero(~timeline.valid).tolist(), "no readable time", report)
    columns = _long_form(table, report) or _by_point(table, timeline, report)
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
            table.source,
            f"Readings of {some_of(shared)} share times, and were spread evenly up to the next.",
        )
    return channels


def _by_point(table: Table, timeline: Timeline, report: Report) -> list[_Column]:
    """A total station writes a row for each prism, which a column names, at each time."""
    for index, heading in enumerate(table.headings):
        if heading.key not in _POINT_KEYS or index in timeline.columns:
            continue
        cells = table.column(index)
        if _names_points(cells, timeline, is_headed=not heading.key.startswith(UNNAMED)):
            points = np.array(cells)
            _report_rows(table, np.flatnonzero(points == "").tolist(), "no sensor", report)
            return [
                (f"{point} {name}", unit, np.where(points == point, values, np.nan))
                for name, unit, values in _wide_form(table, (*timeline.columns, index), report)
                for point in filter(None, dict.fromkeys(cells))
            ]
    return _wide_form(table, timeline.columns, report)


def _names_points(cells: list[str], timeline: Timeline, is_headed: bool) -> bool:
    """Names come round again. Without a heading, they must also tell rows of one time apart."""
    if not 1 < len({*cells}) <= len(cells) / 2 or any("." in c and is_number(c) for c in cells):
        return False
    times = timeline.times_us.tolist()
    is_key = len({*zip(cells, times, strict=True)}) > 0.9 * len(cells) > len({*times})
    return is_headed or is_key or not any(map(is_number, cells))


def _wide_form(table: Table, taken: tuple[int, ...], report: Report) -> list[_Column]:
    indices = [i for i in range(len(table.headings)) if i not in taken]
    names = Counter(table.headings[index].name for index in indices)
    columns: dict[str, _Column] = {}
    for index in indices:
        heading = table.headings[index]
        cells = [cell for cell in table.column(index) if not is_missing(cell)]
        if heading.key in _COUNTER_KEYS and all(map(str.isdecimal, cells)):
            continue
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
