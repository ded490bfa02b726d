"""CSV and its relatives: find the delimiter and the header, and cut the rest into cells."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from geomodel.core.errors import EmptyFile, TruncatedFile, UnreadableFile
from geomodel.core.report import Report
from geomodel.tables.formulas import unguarded
from geomodel.tables.grid import (
    SNIFFED_ROWS,
    IsHeader,
    Row,
    fill_table,
    header_of,
    sections,
    without_trailing_blanks,
)
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import DecimalMark, is_number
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
    return next(read_tables(text, source, is_header, report, decimal), None)


def read_tables(
    text: str,
    source: str,
    is_header: IsHeader,
    report: Report,
    decimal: DecimalMark | None = None,
    starts_another: IsHeader | None = None,
) -> Iterator[Table]:
    """Yield that table, and one more under each later row that `starts_another`."""
    found = find_header(text, is_header)
    if found is None:
        return
    delimiter, (header_line, header) = found
    try:
        rows = list(_rows(text, delimiter))
    except csv.Error as error:
        raise UnreadableFile(
            f"{source}: a quotation mark is never closed ({error}). Mend it in an editor."
        ) from None
    above = tuple(row for row in rows[:SNIFFED_ROWS] if row[0] < header_line)
    body = rows[len(above) + 1 :]
    if not body:
        raise EmptyFile(f"{source}: the file has a header but no rows. Export it again.")
    parts = [*sections(header, body, starts_another)] if starts_another else [(header, body)]
    _refuse_broken_end(text, source, delimiter, len(parts[-1][0]), parts[-1][1])
    remedy = f"Put quotation marks around text that holds '{delimiter}'."
    for names, part in parts:
        table = Table(source, [*map(Heading.parse, names)], [], [], delimiter, decimal, "", above)
        fill_table(table, part, report, remedy)
        if '"' in text:
            _report_swallowed_rows(table, report)
        yield table


def aligned_with_tabs(text: str, is_header: IsHeader) -> str:
    """Put tabs between columns that are lined up with spaces, as cells may have spaces too."""
    found = find_header(text, is_header)
    if "\t" in text or (found and found[0] != " "):
        return text
    lines = text.split("\n")
    for first, line in enumerate(lines[:SNIFFED_ROWS]):
        names = re.split(r" {2,}", line.strip())
        if is_header([*map(Heading.parse, names)], []):
            body = [each for each in lines[first:] if each.strip("-=_ ")]
            inked = {n for each in body for n, letter in enumerate(each) if letter != " "}
            gaps = [gap.span() for gap in re.finditer(r"(?<=\S) {2,}(?=\S)", line)]
            cuts = [max(set(range(*gap)) - inked, default=0) for gap in gaps]
            if all(cuts):
                spans = list(pairwise([0, *cuts, None]))
                rows = ("\t".join(each[a:b] for a, b in spans) for each in lines[first:])
                return "\n".join([*lines[:first], *rows])
    return text


def _report_swallowed_rows(table: Table, report: Report) -> None:
    for index, row in enumerate(table.rows):
        if table.lines[index + 1 : index + 2] == [table.lines[index] + 1]:
            continue
        lines = (line for cell in row if "\n" in cell for line in cell.split("\n")[1:])
        for cells in (line.split(table.delimiter) for line in lines):
            if len(cells) >= len(row) and sum(map(is_number, cells)) > 1:
                report.error(
                    table.where(index),
                    "A quotation mark seems to be left open, so the next row was read as part of "
                    "this one's text. Close or remove the mark.",
                )
                break


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    """Yield the line on which each non-empty row starts, and its trimmed cells."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    for raw in reader:
        cells = [unguarded(cell.strip()) for cell in raw]
        if any(cells) and not cells[0].startswith("```"):
            yield line, cells
        line = reader.line_num + 1


def _refuse_broken_end(
    text: str, source: str, delimiter: str, width: int, body: Sequence[Row]
) -> None:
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
