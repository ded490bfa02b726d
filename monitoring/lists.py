"""Reads a table that describes sensors, a row for each."""

from dataclasses import dataclass
from pathlib import Path

from geomodel.core.errors import InvalidOption, LithospanError, UnusableData, WrongKindOfFile
from geomodel.core.files import read_bytes
from geomodel.core.report import Report
from geomodel.tables.delimited import find_header, read_table
from geomodel.tables.formulas import unguarded
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import DecimalMark, parse_number
from geomodel.tables.table import Table
from geomodel.tables.text import decode_text
from geomodel.tables.workbooks import is_workbook, read_sheets
from monitoring.series import to_datetime
from monitoring.stamps import Clock, parse_stamps
from monitoring.timeline import is_time_heading

_TEXTS = {
    "code": ("code", "sensorcode", "sensor", "sensorid", "tag", "channel", "id"),
    "name": ("name", "sensorname", "description"),
    "kind": ("kind", "type", "sensortype", "measures"),
    "unit": ("unit", "units"),
    "element": ("element", "globalid", "ifcguid", "guid"),
    "asset": ("asset", "structure"),
}
_NUMBERS = {
    "x": ("x", "easting", "east"),
    "y": ("y", "northing", "north"),
    "longitude": ("longitude", "lon", "lng"),
    "latitude": ("latitude", "lat"),
    "level": ("level", "z", "elevation"),
    "scale": ("scale", "factor", "gain"),
    "offset": ("offset",),
}
_KEYS = _TEXTS | _NUMBERS | {"baseline_at": ("baseline", "baselineat", "baselinedate")}
_METRES = {"m": 1.0, "ft": 0.3048, "mm": 0.001}


@dataclass(frozen=True, slots=True)
class Listed:
    """The cells of a row that are filled, by field. `x`, `y` and `level` are in metres."""

    where: str
    values: dict[str, object]


def lists_sensors(content: bytes, text: str) -> bool:
    """Whether a file is such a list, and surely not one of boreholes or readings."""
    if not is_workbook(content):
        return find_header(text, _is_sure_header) is not None
    try:
        return any(read_sheets(content, "", [_is_sure_header], Report(), None))
    except LithospanError:
        return False


def read_sensor_list(
    file: Path,
    clock: Clock,
    unit_m: float,
    report: Report,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
) -> list[Listed]:
    """`unit_m` is the length of the unit of coordinates whose heading names none."""
    content = read_bytes(file)
    if is_workbook(content):
        tables = [*read_sheets(content, file.name, [_is_header], report, decimal)]
    else:
        text = decode_text(content, file.name, report, encoding)
        tables = [*filter(None, [read_table(text, file.name, _is_header, report, decimal)])]
    if not tables:
        raise WrongKindOfFile(
            f"{file.name}: no list of sensors was found. Give a table with the column 'code', and "
            "such as name, kind, unit, x, y, level, element, scale, offset and baseline."
        )
    if not (rows := [row for table in tables for row in _rows(table, clock, unit_m, report)]):
        cause = "".join(f" {each}" for each in report.problems if each.severity == "error")
        raise UnusableData(f"{file.name}: it lists no sensor that can be read.{cause[:500]}")
    return rows


def _columns(headings: list[Heading]) -> dict[str, int]:
    keys = [heading.key for heading in headings]
    found = {field: [keys.index(key) for key in own if key in keys] for field, own in _KEYS.items()}
    return {field: indices[0] for field, indices in found.items() if indices}


def _is_header(headings: list[Heading], below: list[str]) -> bool:
    return "code" in (columns := _columns(headings)) and len(columns) > 1


def _is_sure_header(headings: list[Heading], below: list[str]) -> bool:
    columns, keys = _columns(headings), {heading.key for heading in headings}
    if not _is_header(headings, below) or any(map(is_time_heading, headings)):
        return False
    if keys & {"value", "reading", "date", "depth", "top", "base", "from", "to"}:
        return False
    is_named = headings[columns["code"]].key.startswith("sensor")
    has_both = {"kind", "unit"} <= columns.keys()
    return (
        has_both
        or bool(columns.keys() & {"scale", "baseline_at"})
        or (is_named and bool(columns.keys() & {"kind", "unit", "element", "name"}))
    )


def _rows(table: Table, clock: Clock, unit_m: float, report: Report) -> list[Listed]:
    columns = _columns(table.headings)
    for index, heading in enumerate(table.headings):
        if index not in columns.values() and any(table.column(index)):
            report.warn(table.source, f"Column '{heading.text}' is not known, and was not read.")
    cells = {field: _cells(table, field, columns, clock, unit_m, report) for field in columns}
    listed = []
    for row, texts in enumerate(table.rows):
        filled = {field: cells[field][row] for field, at in columns.items() if texts[at]}
        if unread := [columns[field] for field, value in filled.items() if value is None]:
            words = f"'{texts[unread[0]]}' under '{table.headings[unread[0]].text}' cannot be read"
            report.error(table.where(row), f"Left out, as {words}.")
        elif "code" not in filled:
            report.error(table.where(row), "Left out, as it has no code.")
        else:
            listed.append(Listed(table.where(row), filled))
    return listed


def _cells(
    table: Table, field: str, columns: dict[str, int], clock: Clock, unit_m: float, report: Report
) -> list[object]:
    """Return a column's values, with None for each that cannot be read."""
    cells, heading = table.column(columns[field]), table.headings[columns[field]]
    if field in _TEXTS:
        return [*map(unguarded, cells)]
    if field not in _NUMBERS:
        times, valid = parse_stamps(cells, table.source, clock, report)
        return [to_datetime(time) if ok else None for time, ok in zip(times, valid, strict=True)]
    size = 1.0
    if field in ("x", "y", "level"):
        if heading.unit and heading.unit.lower() not in _METRES:
            raise InvalidOption(f"{table.source}: give '{heading.text}' in m or ft.")
        is_own = abs(_METRES.get(heading.unit.lower(), unit_m) / unit_m - 1) < 1e-4
        size = unit_m if is_own else _METRES[heading.unit.lower()]
    mark = table.decimal_mark(
        columns[field], [columns[each] for each in _NUMBERS if each in columns]
    )
    numbers = (parse_number(cell, mark) for cell in cells)
    return [None if number is None else number * size for number in numbers]
