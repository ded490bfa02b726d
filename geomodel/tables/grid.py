"""Finds the table in rows of cells, whether they come from text or from a sheet."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest

from geomodel.core.report import Report
from geomodel.tables.headers import Heading
from geomodel.tables.margins import drop_footnotes, drop_totals_row, take_units_row
from geomodel.tables.numbers import is_number
from geomodel.tables.table import Table

IsHeader = Callable[[list[Heading], list[str]], bool]
"""Given a row as headings and the row under it, says whether the first is the header."""

Row = tuple[int, list[str]]
"""A line's number, and its cells."""

SNIFFED_ROWS = 60
_ENDS = {"from", "to", "top", "base", "bottom"}
_RULED = re.compile(r"[-=_:+| ]*[-=_]{3}[-=_:+| ]*")


def header_of(rows: Sequence[Row], is_header: IsHeader) -> tuple[int, list[str]] | None:
    """Return the header's place among the rows, and its cells. Any title above it is skipped."""
    above: list[str] = []
    for index, (_, cells) in enumerate(rows[:SNIFFED_ROWS]):
        below = rows[index + 1][1] if index + 1 < len(rows) else []
        # A gap over a heading is a merged cell: the header goes on in the next row.
        goes_on = any(lower and not upper for upper, lower in zip_longest(cells, below))
        whole = [(index + 1, header) for header in _stacked(cells, below) if goes_on]
        for place, header in (
            *whole,
            (index, cells),
            *((index, h) for h in _stacked(above, cells)),
        ):
            under = rows[place + 1][1] if place + 1 < len(rows) else []
            if is_header([Heading.parse(cell) for cell in header], under):
                return place, without_trailing_blanks(header)
        above = cells
    return None


def sections(
    header: list[str], body: Sequence[Row], is_header: IsHeader
) -> Iterator[tuple[list[str], Sequence[Row]]]:
    """Yield the header and the rows of each table, where further ones stand under the first."""
    start = 0
    for index, (_, cells) in enumerate(body[:-1]):
        if any(cell[:1].isdigit() for cell in cells) or without_trailing_blanks(cells) == header:
            continue
        if is_header([*map(Heading.parse, cells)], body[index + 1][1]):
            yield header, body[start:index]
            header, start = without_trailing_blanks(cells), index + 1
    yield header, body[start:]


def _stacked(above: list[str], cells: list[str]) -> list[list[str]]:
    """Return a header of two rows as one, such as 'Depth (m)' over 'From' and 'To'."""
    if sum(map(bool, above)) < 2 or any(map(is_number, (*above, *cells))):
        return []
    joined, unit, group = [], "", ""
    for upper, lower in zip_longest(above, cells, fillvalue=""):
        unit = Heading.parse(upper).unit if upper else unit
        group = Heading.parse(upper).name if upper else group
        name = f"{group} {lower}" if lower.lower() in _ENDS and cells.count(lower) > 1 else lower
        inherits = lower and unit and not Heading.parse(lower).unit
        joined.append(f"{name} ({unit})" if inherits else name or upper)
    return [joined]


def fill_table(table: Table, body: Sequence[Row], report: Report, remedy: str) -> Table:
    """Add the rows under a header. `remedy` is for a row that is wider than it."""
    header = [heading.text for heading in table.headings]
    for line, cells in body:
        if any(cells[len(header) :]):
            report.error(
                f"{table.source}, row {line}",
                f"The row has {len(cells)} cells under {len(header)} headings and was left out. "
                + remedy,
            )
        elif cells[: len(header)] != header and not _is_ruled(cells):
            table.rows.append((cells + [""] * len(header))[: len(header)])
            table.lines.append(line)
    take_units_row(table)
    drop_footnotes(table, report)
    drop_totals_row(table, report)
    return table


def _is_ruled(cells: list[str]) -> bool:
    return all(_RULED.fullmatch(cell) for cell in cells if cell)


def without_trailing_blanks(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells = cells[:-1]
    return cells
