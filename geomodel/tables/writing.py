"""CSV and XLSX. In both, text stays text, even if it starts as a formula does."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path

from geomodel.core.errors import LimitExceeded
from geomodel.core.report import Report
from geomodel.tables.formulas import guarded
from geomodel.tables.numbers import spelled

Cell = str | float | None
Rows = Sequence[Mapping[str, Cell]]

_MOST_ROWS, _MOST_LETTERS = 1_048_575, 32_767


def write_rows(path: Path, headings: Sequence[str], rows: Rows) -> None:
    # Without the byte-order mark, Excel takes the file for the computer's own code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(guarded, headings))
        writer.writerows([_text(row.get(heading)) for heading in headings] for row in rows)


def write_workbook(
    path: Path, sheets: Mapping[str, tuple[Sequence[str], Rows]], report: Report
) -> None:
    """`sheets` has the headings and the rows of each. A row is known by its first cell."""
    import xlsxwriter

    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1})
        for name, (headings, rows) in sheets.items():
            if len(rows) > _MOST_ROWS:
                raise LimitExceeded(f"{len(rows):,} rows of {name} do not fit a sheet. Choose CSV.")
            sheet = book.add_worksheet(name.title())
            sheet.freeze_panes(1, 1)
            sheet.autofilter(0, 0, len(rows), len(headings) - 1)
            for column, heading in enumerate(headings):
                longest = max((len(str(row.get(heading) or "")) for row in rows[:200]), default=0)
                sheet.set_column(column, column, min(max(longest, len(heading) + 2) + 2, 70))
                sheet.write_string(0, column, heading, bold)
            for line, row in enumerate(rows, start=1):
                for column, cell in enumerate(map(row.get, headings)):
                    if isinstance(cell, str) and len(cell) > _MOST_LETTERS:
                        where = str(row.get(headings[0]))
                        report.warn(where, "A text was cut to what a cell can hold.")
                    if isinstance(cell, str) and cell:
                        sheet.write_string(line, column, cell)
                    elif isinstance(cell, bool):
                        sheet.write_boolean(line, column, cell)
                    elif isinstance(cell, int | float):
                        sheet.write_number(line, column, cell)


def _text(cell: Cell) -> str:
    if isinstance(cell, str):
        return guarded(cell)
    return "" if cell is None else spelled(cell) if isinstance(cell, float) else str(cell).upper()
