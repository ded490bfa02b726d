"""The sheets of XLSX, XLS and ODS workbooks, as tables."""

import datetime
import io
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator, Sequence

from geomodel.core.archives import MOST_UNPACKED_BYTES, check_archive
from geomodel.core.errors import LimitExceeded, UnreadableFile
from geomodel.core.report import Report
from geomodel.tables.grid import IsHeader, Row, fill_table, header_of, sections
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import DecimalMark, Numeral
from geomodel.tables.table import Table

MOST_CELLS = 50_000_000
"""Of a sheet, from A1 to its last row and column. The reader makes room for them all."""

_FILLED_CELL = re.compile(rb'[<:]c [^>]*?\br="([A-Z]{1,3})(\d{1,7})"[^>]*(?<!/)>')
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_MEMBERS = (b"xl/", b"[Content_Types].xml", b"opendocument.spreadsheet")


def is_workbook(start: bytes) -> bool:
    return start.startswith(_OLD_OFFICE) or (
        start.startswith(b"PK") and any(name in start[: 1 << 16] for name in _MEMBERS)
    )


def read_sheets(
    content: bytes,
    source: str,
    tests: Sequence[IsHeader],
    report: Report,
    decimal: DecimalMark | None,
) -> Iterator[Table]:
    """Yield the table of each sheet that has one, by the first test that finds a header.

    The first test also finds any further tables under it.
    """
    for name, rows in _sheets(content, source):
        where = f"{source}, sheet '{name}'"
        if found := next(filter(None, (header_of(rows, test) for test in tests)), None):
            index, first = found
            # In a sheet, a cell beyond the header is a note in the margin and no slipped row.
            width = max(len(cells) for _, cells in rows[index:])
            for header, body in sections(first, rows[index + 1 :], tests[0]):
                headings = [*map(Heading.parse, header + [""] * (width - len(header)))]
                table = Table(where, headings, [], [], "", decimal, name, (*rows[:index],))
                yield fill_table(table, body, report, "")
        elif rows:
            report.warn(where, "No table with known headings was found, so the sheet was not read.")


def _sheets(content: bytes, source: str) -> Iterator[tuple[str, list[Row]]]:
    import python_calamine as calamine

    try:
        if content.startswith(b"PK"):
            _check_size(content, source)
        book = calamine.load_workbook(io.BytesIO(content))
        for sheet in book.sheets_metadata:
            if sheet.typ == calamine.SheetTypeEnum.WorkSheet:
                cells = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                rows = enumerate(([cell_text(cell) for cell in row] for row in cells), start=1)
                yield sheet.name, [row for row in rows if any(row[1])]
    except calamine.PasswordError:
        raise UnreadableFile(f"{source}: it has a password. Save a copy without one.") from None
    except (
        calamine.CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        RuntimeError,
    ) as error:
        raise UnreadableFile(
            f"{source}: this is not a workbook, or it is cut off or damaged ({error}). "
            "Save it again as XLSX."
        ) from None


def _check_size(content: bytes, source: str) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_archive(archive, source, MOST_UNPACKED_BYTES)
        for name in (each for each in archive.namelist() if each.endswith(".xml")):
            text = archive.read(name)
            if b"<!ENTITY" in text:
                raise UnreadableFile(f"{source}: it defines XML entities. Save it again as XLSX.")
            if _cells_spanned(text) > MOST_CELLS:
                raise LimitExceeded(
                    f"{source}: a sheet spans over {MOST_CELLS:,} cells. Delete what lies far "
                    "outside its table, or save it as CSV."
                )


def _cells_spanned(sheet: bytes) -> int:
    rows, columns = 0, {b""}
    for letters, number in (found.groups() for found in _FILLED_CELL.finditer(sheet)):
        rows = max(rows, int(number))
        columns.add(letters)
    last = max(columns, key=lambda letters: (len(letters), letters))
    return rows * sum(26**place * (code - ord("A") + 1) for place, code in enumerate(last[::-1]))


def cell_text(cell: object) -> str:
    """Return a typed cell as the text that the readers of tables take."""
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return Numeral(cell) if isinstance(cell, int) else Numeral.of(cell)
    if isinstance(cell, datetime.date):
        return cell.isoformat().removesuffix("T00:00:00")
    return unicodedata.normalize("NFC", str(cell)).replace("\r\n", "\n").strip()
