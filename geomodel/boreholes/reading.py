"""Reads the borehole files of one site."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

from geomodel.boreholes.checks import checked, report_lookalikes
from geomodel.boreholes.positions import settle_positions
from geomodel.boreholes.readers import bro, gef, geopackage
from geomodel.boreholes.readers.ags import add_ags
from geomodel.boreholes.readers.columns import (
    Column,
    ColumnChoice,
    is_any_header,
    is_borehole_header,
    is_nameless_log,
    is_usable,
    propose,
)
from geomodel.boreholes.readers.drafts import Drafts
from geomodel.boreholes.readers.ifc import add_ifc
from geomodel.boreholes.readers.layouts import header_block, with_ranges_split
from geomodel.boreholes.readers.lengths import METRES
from geomodel.boreholes.readers.rows import add_rows
from geomodel.boreholes.readers.slips import without_shifted_rows
from geomodel.boreholes.readers.unit_lists import add_unit_list, is_unit_list
from geomodel.boreholes.readers.values import Assumed, is_in_feet
from geomodel.boreholes.records import Site
from geomodel.core.crs import crs_code
from geomodel.core.errors import InvalidOption, LimitExceeded, UnusableData, WrongKindOfFile
from geomodel.core.files import AnyPath, describe_content, read_bytes
from geomodel.core.report import Report, some_of
from geomodel.ifc.step import holds_ifc
from geomodel.tables.ags import is_ags
from geomodel.tables.delimited import aligned_with_tabs, find_header, read_tables
from geomodel.tables.grid import IsHeader
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import DecimalMark
from geomodel.tables.table import Table
from geomodel.tables.text import decode_text
from geomodel.tables.workbooks import is_workbook, read_sheets

MOST_BYTES = 100_000_000
"""Of one file."""

_HOLES = re.compile(rb"=\s*IFCBOREHOLE\s*\(")
_STRUCTURES = re.compile(rb"=\s*IFC(BRIDGE|BUILDING|ROAD|BEAM|COLUMN|PILE|SLAB|WALL|GEOMODEL)")


def read_boreholes(
    paths: AnyPath | Sequence[AnyPath],
    *,
    crs: str | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    columns: Sequence[ColumnChoice] = (),
    length_unit: str | None = None,
    day_first: bool | None = None,
    swap_axes: bool = False,
) -> Site:
    """Read AGS, tables, workbooks, GeoPackages, GEF, BRO XML and IFC together, as one site.

    Every hole is kept. What could not be read is listed in the site's `problems`. `crs` and
    `length_unit` ("m" or "ft") hold for files that state none, and `columns` overrule headings.
    """
    files = [Path(path) for path in ([paths] if isinstance(paths, str | PathLike) else paths)]
    return SiteReader(crs, decimal, encoding, columns, length_unit, day_first, swap_axes).read(
        files
    )


def holds_boreholes(start: bytes, text: str) -> bool:
    """Whether the start of a file looks like something that `read_boreholes` reads."""
    if holds_ifc(start):
        return bool(_HOLES.search(start)) and not _STRUCTURES.search(start)
    kinds = (is_ags(text), gef.is_gef(text), bro.is_bro(text), geopackage.is_geopackage(start))
    return (
        any(kinds)
        or is_workbook(start)
        or bool(find_header(aligned_with_tabs(text, _has_no_clock), _has_no_clock))
    )


def holds_any_table(text: str) -> bool:
    return find_header(text, is_any_header) is not None


def _has_no_clock(headings: list[Heading], below: list[str]) -> bool:
    """A logger's file may have columns such as 'name' and 'level' too."""
    keys = {heading.key for heading in headings}
    is_timed = keys & {"time", "timestamp", "datetime"} and not keys & {
        "x",
        "easting",
        "top",
        "from",
    }
    return not is_timed and SiteReader().is_header(headings, below)


def refuse_if_large(name: str, size: int) -> None:
    if size > MOST_BYTES:
        raise LimitExceeded(
            f"{name}: the file has {size / 1e6:,.0f} MB, and one of boreholes may have "
            f"{MOST_BYTES / 1e6:,.0f} MB. Split it."
        )


@dataclass(slots=True)
class SiteReader:
    """Its options are those of `read_boreholes`.

    `tables` has what each table's columns were taken for, even if reading then failed.
    """

    crs: str | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    columns: Sequence[ColumnChoice] = ()
    length_unit: str | None = None
    day_first: bool | None = None
    swap_axes: bool = False
    tables: list[tuple[Table, list[Column]]] = field(default_factory=list)

    def read(self, files: Sequence[Path]) -> Site:
        if self.length_unit not in (None, *METRES):
            raise InvalidOption(f"'{self.length_unit}' is not a unit of length. Give m or ft.")
        for file in filter(Path.is_file, files):
            refuse_if_large(file.name, file.stat().st_size)
        assumed = Assumed(
            crs_code(self.crs) if self.crs else None, self.length_unit, self.day_first
        )
        drafts = Drafts(report := Report())
        for file in files:
            for table in self._add_or_yield_tables(file, drafts, assumed):
                if is_unit_list(table.headings):
                    add_unit_list(drafts, table)
                else:
                    self._propose(with_ranges_split(table), report)
        self._add_tables(drafts, assumed)
        if not drafts:
            faults = [str(problem) for problem in report.problems if problem.severity != "info"]
            raise UnusableData(
                f"{some_of([file.name for file in files])}: no borehole was found. "
                + (faults[0] if faults else "Export the file again with its holes.")
            )
        crs = settle_positions(list(drafts), assumed.crs, self.swap_axes, report)
        holes = tuple(checked(draft, report) for draft in drafts)
        report_lookalikes(holes, report)
        return Site(holes, crs, tuple(dict.fromkeys(report.problems)), (*drafts.units.values(),))

    def is_header(self, headings: list[Heading], below: list[str]) -> bool:
        return is_borehole_header(headings, self.columns) or is_unit_list(headings)

    def _propose(self, table: Table, report: Report) -> None:
        columns = propose(table, self.columns, report)
        named = {column.field for column in columns}
        if "id" not in named and is_usable(named) and (block := header_block(table)):
            if block.sheet == table.sheet:
                report.info(table.source, "No column has ids, so its name is the hole's.")
            if len(block.headings) > 1:
                self.tables.append((block, propose(block, self.columns, report)))
            table = replace(table, sheet=block.sheet)
        self.tables.append((table, columns))

    def _read_text(self, text: str, name: str, test: IsHeader, report: Report) -> list[Table]:
        return [*read_tables(text, name, test, report, self.decimal, self.is_header)]

    def _is_sheet_header(self, headings: list[Heading], below: list[str]) -> bool:
        return self.is_header(headings, below) or is_nameless_log(headings)

    def _add_or_yield_tables(self, file: Path, drafts: Drafts, assumed: Assumed) -> Iterator[Table]:
        content, name, report = read_bytes(file), file.name, drafts.report
        if holds_ifc(content):
            add_ifc(drafts, file)
        elif geopackage.is_geopackage(content):
            yield from geopackage.read_layers(file)
        elif is_workbook(content):
            yield from read_sheets(
                content, name, [self._is_sheet_header, is_any_header], report, self.decimal
            )
        elif is_ags(text := decode_text(content, name, report, self.encoding)):
            add_ags(drafts, text, name, assumed)
        elif gef.is_gef(text):
            gef.add_gef(drafts, text, name)
        elif bro.is_bro(text):
            bro.add_bro(drafts, text, name)
        elif tables := self._read_text(
            aligned_with_tabs(text, self.is_header), name, self.is_header, report
        ):
            yield from tables
        elif not describe_content(content) and holds_any_table(text):
            yield from self._read_text(text, name, is_any_header, report)
        else:
            raise _not_boreholes(name, describe_content(content))

    def _add_tables(self, drafts: Drafts, assumed: Assumed) -> None:
        present = {h.text.casefold() for table, _ in self.tables for h in table.headings}
        present |= {column.name.casefold() for _, columns in self.tables for column in columns}
        if absent := [c.heading for c in self.columns if c.heading.casefold() not in present]:
            raise InvalidOption(f"No table has the column '{absent[0]}'. Give its whole heading.")
        has_feet = any(is_in_feet(column) for _, columns in self.tables for column in columns)
        assumed = replace(assumed, has_feet=has_feet)
        # Collars first, since levels in the other tables need their ground level.
        for table, columns in sorted(self.tables, key=lambda t: "z" not in {c.field for c in t[1]}):
            named = {column.field for column in columns}
            if is_usable(named) and ("id" in named or table.sheet):
                add_rows(
                    drafts, without_shifted_rows(table, columns, drafts.report), columns, assumed
                )
            elif table.delimiter and not table.sheet:
                raise _not_boreholes(table.source, None, table.headings)
            else:
                drafts.report.warn(table.source, "Its headings are not known, so it was not read.")


def _not_boreholes(
    source: str, kind: str | None, headings: Sequence[Heading] = ()
) -> WrongKindOfFile:
    cause = f"this is {kind}, not a borehole file" if kind else "no borehole table was found"
    if headings:
        cause += f". Say what its columns are (--column): {some_of([h.text for h in headings])}"
    return WrongKindOfFile(
        f"{source}: {cause}. Give an AGS, GEF or BRO file, or a table with the columns id, x, y, z "
        "for collars and id, top, base, unit for intervals."
    )
