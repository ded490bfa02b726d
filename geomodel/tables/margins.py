"""Rows at the top and the foot of a table that are not data."""

import re
from dataclasses import replace

from geomodel.core.report import Report
from geomodel.tables.numbers import is_missing, is_number
from geomodel.tables.table import Table

_UNIT = re.compile(
    r"[cmkuµμ]?m(\s?(a?od|bgl|asl|pd))?(/\S+)?|ft|feet|m?g|[km]?n|[khm]?pa|m?s|hz|m?v|%|°[cf]?|deg\w*",
    re.I,
)
_TOTAL = re.compile(r"(grand )?totals?|sum|summe|gesamt|mean|average", re.I)
_FOOTNOTE = re.compile(
    r"(notes?|n\.?b|source|remarks?|key|legend|all)\b.*|\*.* .*|.*: .* .*", re.I | re.S
)


def take_units_row(table: Table) -> None:
    """If the first row gives the units of the number columns, move them to the headings."""
    if len(table.rows) < 2:
        return
    cells = [cell.strip("()[] ") for cell in table.rows[0]]
    of_numbers = [
        index
        for index, cell in enumerate(cells)
        if not is_missing(cell) and any(is_number(row[index]) for row in table.rows[1:20])
    ]
    if any(map(is_number, cells)) or not any(_UNIT.fullmatch(cells[i]) for i in of_numbers):
        return
    for index in of_numbers:
        heading = table.headings[index]
        table.headings[index] = replace(heading, unit=heading.unit or cells[index])
    del table.rows[0], table.lines[0]


def drop_footnotes(table: Table, report: Report) -> None:
    """Drop the rows at the foot that have only a text, from the first that reads like a note."""
    first = end = len(table.rows)
    while end > 1 and table.rows[end - 1][0] and not any(table.rows[end - 1][1:]):
        end -= 1
        first = end if _FOOTNOTE.fullmatch(table.rows[end][0]) else first
    for index in range(first, len(table.rows)):
        report.warn(table.where(index), f"The note '{table.rows[index][0]}' was not read as data.")
    del table.rows[first:], table.lines[first:]


def drop_totals_row(table: Table, report: Report) -> None:
    if len(table.rows) > 1 and _TOTAL.fullmatch(table.rows[-1][0].rstrip(":")):
        report.warn(table.where(-1), f"The row '{table.rows[-1][0]}' was not read as data.")
        del table.rows[-1], table.lines[-1]
