"""A site as CSV and as XLSX."""

from collections import defaultdict
from pathlib import Path

from geomodel.boreholes.records import Site
from geomodel.boreholes.writers.sheets import COLLARS, INTERVALS, headings_of, sheets_of
from geomodel.core.report import Report
from geomodel.tables.writing import write_rows, write_workbook

FURTHER_TABLES = ("survey", "water", "samples", "tests", "units")


def write_csv(site: Site, path: Path, report: Report) -> None:
    """Write the holes with their logs, and beside that a file for each further table."""
    sheets, logs = sheets_of(site), defaultdict(list)
    for row in sheets.pop(INTERVALS, ()):
        logs[row["id"]].append(row)
    joined = [hole | row for hole in sheets.pop(COLLARS) for row in logs[hole["id"]] or [{}]]
    write_rows(path, headings_of(joined), joined)
    for name, rows in sheets.items():
        write_rows(path.with_stem(f"{path.stem}_{name}"), headings_of(rows), rows)
    if sheets:
        names = ", ".join(f"{path.stem}_{name}.csv" for name in sheets)
        report.info(path.name, f"The rest of the record is beside it, in {names}.")


def write_xlsx(site: Site, path: Path, report: Report) -> None:
    sheets = {name: (headings_of(rows), rows) for name, rows in sheets_of(site).items()}
    write_workbook(path, sheets, report)
