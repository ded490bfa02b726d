"""Reads the borehole files of one site."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from geomodel.boreholes import ags
from geomodel.boreholes.checks import checked, report_lookalikes
from geomodel.boreholes.columns import ags_columns, is_borehole_header, table_columns
from geomodel.boreholes.records import Site
from geomodel.boreholes.rows import Drafts
from geomodel.core.crs import WGS84, crs_code, is_geographic
from geomodel.core.errors import UnusableData, WrongKindOfFile
from geomodel.core.files import AnyPath, describe_content, read_bytes
from geomodel.core.report import Report, some_of
from geomodel.tables.delimited import find_header, read_table
from geomodel.tables.numbers import DecimalMark
from geomodel.tables.table import Table
from geomodel.tables.text import decode_text

_AGS_GROUPS = ("LOCA", "HOLE", "HORN", "GEOL")


def read_boreholes(
    paths: AnyPath | Sequence[AnyPath],
    *,
    crs: str | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
) -> Site:
    """Read AGS 3, AGS 4 and CSV files together, as one site.

    Every hole is kept. What could not be read is listed in the site's `problems`.
    """
    files = [Path(path) for path in ([paths] if isinstance(paths, str | PathLike) else paths)]
    crs = crs_code(crs) if crs else None
    report = Report()
    drafts = Drafts(crs, report)
    for file in files:
        content = read_bytes(file)
        text = decode_text(content, file.name, report, encoding)
        if ags.is_ags(text):
            _add_ags(drafts, text, file.name, report)
        elif table := read_table(text, file.name, is_borehole_header, report, decimal):
            _add_table(drafts, table, report)
        else:
            raise _not_boreholes(file.name, content)

    if not any(True for _ in drafts):
        faults = [str(problem) for problem in report.problems if problem.severity == "error"]
        raise UnusableData(
            f"{some_of([file.name for file in files])}: no borehole was found. "
            + (faults[0] if faults else "Export the file again with its holes.")
        )
    named = {name for draft in drafts for name in draft.values}
    if "longitude" in named and "x" not in named and not (crs and is_geographic(crs)):
        crs = WGS84
    in_degrees = crs is not None and is_geographic(crs)
    holes = tuple(checked(draft, in_degrees, report) for draft in drafts)
    report_lookalikes(holes, report)
    return Site(holes, crs, tuple(report.problems))


def holds_boreholes(text: str) -> bool:
    """Whether the start of a file looks like something that `read_boreholes` reads."""
    return ags.is_ags(text) or find_header(text, is_borehole_header) is not None


def _add_ags(drafts: Drafts, text: str, source: str, report: Report) -> None:
    groups = ags.read_groups(text, source, _AGS_GROUPS, report)
    if "GEOL" not in groups:
        report.warn(source, "The file has no GEOL group, so its holes have no logs.")
    for name, table in groups.items():
        columns = ags_columns(table.headings)
        if "id" not in columns or (name == "GEOL" and not {"top", "base"} <= columns.keys()):
            report.error(source, f"The {name} group lacks a key heading and was left out.")
        else:
            drafts.add(table, columns)


def _add_table(drafts: Drafts, table: Table, report: Report) -> None:
    columns = table_columns(table.headings)
    unread = [h.text for i, h in enumerate(table.headings) if h.text and i not in columns.values()]
    if unread:
        report.warn(table.source, f"These columns were not read: {some_of(unread, 20)}.")
    drafts.add(table, columns, blank_repeats_id="top" in columns)


def _not_boreholes(source: str, content: bytes) -> WrongKindOfFile:
    kind = describe_content(content)
    cause = f"this is {kind}, not a borehole file" if kind else "no borehole table was found"
    return WrongKindOfFile(
        f"{source}: {cause}. Give an AGS file, or a CSV file with the columns id, x, y, z "
        "for collars and id, top, base, unit for intervals."
    )
