"""CSV and XLSX. In both, text stays text, even if it starts as a formula does."""

import csv
from collections import defaultdict
from pathlib import Path

from geomodel.boreholes.records import Site
from geomodel.boreholes.writers.sheets import COLLARS, INTERVALS, Cell, Row, headings_of, sheets_of
from geomodel.core.errors import LimitExceeded
from geomodel.core.report import Report
from geomodel.tables.formulas import guarded
from geomodel.tables.numbers import spelled

FURTHER_TABLES = ("survey", "water", "samples", "tests", "units")
_MOST_ROWS, _MOST_LETTERS = 1_048_575, 32_767


def write_csv(site: Site, path: Path, report: Report) -> None:
    """Write the holes with their logs, and beside that a file for each further table."""
    sheets, logs = sheets_of(site), defaultdict(list)
    for row in sheets.pop(INTERVALS, ()):
        logs[row["id"]].append(row)
    joined = [hole | row for hole in sheets.pop(COLLARS) for row in logs[hole["id"]] or [{}]]
    _write_rows(path, joined)
    for name, rows in sheets.items():
        _write_rows(path.with_stem(f"{path.stem}_{name}"), rows)
    if sheets:
        names = ", ".join(f"{path.stem}_{name}.csv" for name in sheets)
        report.info(path.name, f"The rest of the record is beside it, in {names}.")


def write_xlsx(site: Site, path: Path, report: Report) -> None:
    import xlsxwriter

    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1})
        for name, rows in sheets_of(site).items():
            if len(rows) > _MOST_ROWS:
                raise LimitExceeded(f"{len(rows):,} rows of {name} do not fit a sheet. Choose CSV.")
            sheet, headings = book.add_worksheet(name.title()), headings_of(rows)
            sheet.freeze_panes(1, 1)
            sheet.autofilter(0, 0, len(rows), len(headings) - 1)
            for column, heading in enumerate(headings):
                longest = max(len(str(row.get(heading) or "")) for row in rows[:200])
                sheet.set_column(column, column, min(max(longest, len(heading) + 2) + 2, 70))
                sheet.write_string(0, column, heading, bold)
            for line, row in enumerate(rows, start=1):
                for column, cell in enumerate(map(row.get, headings)):
                    if isinstance(cell, str) and len(cell) > _MOST_LETTERS:
                        report.warn(str(row.get("id")), "A text was cut to what a cell can hold.")
                    if isinstance(cell, str) and cell:
                        sheet.write_string(line, column, cell)
                    elif isinstance(cell, int | float):
                        sheet.write_number(line, column, cell)


def _write_rows(path: Path, rows: list[Row]) -> None:
    headings = headings_of(rows)
    # Without the byte-order mark, Excel takes the file for the computer's own code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(headings)
        writer.writerows([_text(row.get(heading)) for heading in headings] for row in rows)


def _text(cell: Cell) -> str:
    return "" if cell is None else guarded(cell) if isinstance(cell, str) else spelled(cell)
