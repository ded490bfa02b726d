"""CSV and its relatives: find the delimiter and the header, and cut the rest into cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from geomodel.core.errors import EmptyFile, TruncatedFile, UnreadableFile
from geomodel.core.report import Report
from geomodel.tables.formulas import unguarded
from geomodel.tables.grid import (
    SNIFFED_ROWS,
    IsHeader,
    Row,
    fill_table,
    header_of,
    without_trailing_blanks,
)
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import DecimalMark
from geomodel.tables.table import Table

# In order of preference: a file with semicolons often has commas in its numbers too.
_DELIMITERS = ("\t", ";", "|", ",", " ")
_SNIFFED_CHARACTERS = 1 << 16


def find_header(text: str, is_header: IsHeader) -> tuple[str, Row] | None:
    """Return the delimiter and the header, skipping any title above it."""
    best, best_score = None, (0, 0)
    for delimiter in _DELIMITERS:
        try:
            rows = list(islice(_rows(text[:_SNIFFED_CHARACTERS], delimiter), SNIFFED_ROWS))
        except csv.Error:
            continue
        if found := header_of(rows, is_header):
            index, header = found
            widths = (len(without_trailing_blanks(cells)) for _, cells in rows[index:])
            score = (delimiter != " ", sum(1 < width <= len(header) for width in widths))
            if score > best_score:
                best, best_score = (delimiter, (rows[index][0], header)), score
    return best


def read_table(
    text: str, source: str, is_header: IsHeader, report: Report, decimal: DecimalMark | None = None
) -> Table | None:
    """Return the table under the first row that passes `is_header`, or None if no row does."""
    found = find_header(text, is_header)
    if found is None:
        return None
    delimiter, (header_line, header) = found
    try:
        body = [row for row in _rows(text, delimiter) if row[0] > header_line]
    except csv.Error as error:
        raise UnreadableFile(
            f"{source}: a quotation mark is never closed ({error}). Mend it in an editor."
        ) from None
    if not body:
        raise EmptyFile(f"{source}: the file has a header but no rows. Export it again.")
    _refuse_broken_end(text, source, delimiter, len(header), body)
    table = Table(source, [Heading.parse(cell) for cell in header], [], [], delimiter, decimal)
    remedy = f"Put quotation marks around text that holds '{delimiter}'."
    return fill_table(table, body, report, remedy)


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    """Yield the line on which each non-empty row starts, and its trimmed cells."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    for raw in reader:
        cells = [unguarded(cell.strip()) for cell in raw]
        if any(cells) and not cells[0].startswith("```"):
            yield line, cells
        line = reader.line_num + 1


def _refuse_broken_end(text: str, source: str, delimiter: str, width: int, body: list[Row]) -> None:
    line, last = body[-1]
    tail = text.split("\n", line - 1)[-1]
    closed_cells = re.sub(rf'(^|[{delimiter}]) *"(?:[^"]|"")*"(?!")', r"\1", tail)
    if re.search(rf'(^|[{delimiter}]) *"', closed_cells):
        raise TruncatedFile(
            f"{source}, row {line}: a quotation mark is never closed, so the file is cut off or "
            "the mark is a slip. Copy the file again, or mend that row."
        )
    others_are_whole = all(len(cells) >= width for _, cells in body[:-1])
    if len(last) < width and others_are_whole and not text.endswith("\n"):
        raise TruncatedFile(
            f"{source}, row {line}: the file is cut off in the middle of this row. Copy it again."
        )
