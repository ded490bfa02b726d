"""Finds the table in a logger's text, in the ways that loggers lay one out."""

import csv
import re
from dataclasses import replace

from geomodel.core.errors import LithospanError
from geomodel.core.report import Report
from geomodel.tables.delimited import find_header, read_table
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import DecimalMark, is_missing, is_number
from geomodel.tables.table import Table
from geomodel.tables.workbooks import is_workbook, read_sheets
from monitoring.stamps import is_stamp
from monitoring.timeline import is_time_heading

_TOA5 = re.compile(r'"?TOA5"?,')
# A name over the days, and the first date over the values.
_OPEN_BDLM = re.compile(r"([^,\n]+), *'\d{4}-\d\d-\d\d-\d\d:\d\d:\d\d' *\n")
UNNAMED = "column"


def holds_readings(text: str) -> bool:
    """Whether the start of a file looks like something that `table_in` reads."""
    return find_header(_with_plain_header(text)[0], is_header) is not None


def is_workbook_of_readings(content: bytes) -> bool:
    """Whether its first table starts with times, as none of boreholes does."""
    if not is_workbook(content):
        return False
    try:
        table = next(read_sheets(content, "", [is_header], Report(), None), None)
    except LithospanError:
        return False
    firsts = table.column(0)[:20] if table else []
    return bool(
        table and firsts and (is_time_heading(table.headings[0]) or all(map(is_stamp, firsts)))
    )


def table_in(text: str, source: str, report: Report, decimal: DecimalMark | None) -> Table | None:
    plain, added = _with_plain_header(text)
    table = read_table(plain, source, is_header, report, decimal)
    if table and added:
        report.warn(source, "It has no header, so its columns are named by their numbers.")
        return replace(table, lines=[line - added for line in table.lines])
    return table


def is_header(headings: list[Heading], below: list[str]) -> bool:
    """A header is a row of names, over a row of numbers or with a time column over text."""
    names = [heading for heading in headings if heading.text]
    if not names or any(is_stamp(h.text) for h in names) or is_number(names[0].text):
        return False
    if len(names) > 1 and any(map(is_time_heading, names)) and len(below) in (0, len(headings)):
        return True
    cells = [cell for cell in below if cell]
    data = sum(is_number(cell) or is_stamp(cell) or is_missing(cell) for cell in cells)
    return len(names) >= len(cells) > 0 and data >= len(cells) / 2


def _with_plain_header(text: str) -> tuple[str, int]:
    """Return it with one row of names over its readings, and how many lines that has added."""
    lines = text.split("\n", 4)
    if _TOA5.match(text) and len(lines) == 5:
        names, units = (next(csv.reader([line]), []) for line in lines[1:3])
        headings = (f"{name} [{unit.strip()}]" for name, unit in zip(names, units, strict=False))
        quoted = ('"' + each.removesuffix(" []").replace('"', '""') + '"' for each in headings)
        return "\n\n\n" + ",".join(quoted) + "\n" + lines[4], 0
    if found := _OPEN_BDLM.match(text):
        return f"datenum,{found[1]}\n{text[found.end() :]}", 0
    for delimiter in "\t;,":
        rows = [[cell.strip(' "') for cell in line.split(delimiter)] for line in lines[:2]]
        if len({*map(len, rows)}) == 1 and all(map(_is_reading, rows)):
            names = [f"{UNNAMED} {number + 1}" for number in range(len(rows[0]))]
            return f"{delimiter.join(names)}\n{text}", 1
    return text, 0


def _is_reading(cells: list[str]) -> bool:
    return any(map(is_stamp, cells)) and any(map(is_number, cells))
