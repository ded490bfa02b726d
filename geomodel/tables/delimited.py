"""CSV and its relatives: find the delimiter and the header, and cut the rest into cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from geomodel.core.errors import EmptyFile, TruncatedFile, UnreadableFile
from geomodel.core.report import Report
from geomodel.tables.headers import Heading
from geomodel.tables.margins import drop_totals_row, take_units_row
from geomodel.tables.numbers import DecimalMark
from geomodel.tables.table import Table

IsHeader = Callable[[list[Heading], list[str]], bool]
"""Given a row as headings and the row under it, says whether the first is the header."""

# In order of preference: a file with semicolons often has commas in its numbers too.
_DELIMITERS = ("\t", ";", "|", ",", " ")
_SNIFFED_CHARACTERS = 1 << 16
_SNIFFED_ROWS = 60


def find_header(text: str, is_header: IsHeader) -> tuple[str, int] | None:
    """Return the delimiter and the header's line number, skipping any title above it."""
    best, best_score = None, (0, 0)
    for delimiter in _DELIMITERS:
        try:
            rows = list(islice(_rows(text[:_SNIFFED_CHARACTERS], delimiter), _SNIFFED_ROWS))
        except csv.Error:
            continue
        for index, (line, cells) in enumerate(rows):
            below = rows[index + 1][1] if index + 1 < len(rows) else []
            if is_header([Heading.parse(cell) for cell in cells], below):
                widths = Counter(len(_without_trailing_blanks(row)) for _, row in rows[index:])
                width = len(_without_trailing_blanks(cells))
                score = (delimiter != " ", sum(n for w, n in widths.items() if 1 < w <= width))
                if score > best_score:
                    best, best_score = (delimiter, line), score
                break
    return best


def read_table(
    text: str, source: str, is_header: IsHeader, report: Report, decimal: DecimalMark | None = None
) -> Table | None:
    """Return the table under the first row that passes `is_header`, or None if no row does."""
    found = find_header(text, is_header)
    if found is None:
        return None
    delimiter, header_line = found
    try:
        (_, header), *body = [row for row in _rows(text, delimiter) if row[0] >= header_line]
    except csv.Error as error:
        raise UnreadableFile(
            f"{source}: a quotation mark is never closed ({error}). Mend it in an editor."
        ) from None
    if not body:
        raise EmptyFile(f"{source}: the file has a header but no rows. Export it again.")
    header = _without_trailing_blanks(header)
    _refuse_broken_end(text, source, delimiter, len(header), body)

    table = Table(source, [Heading.parse(cell) for cell in header], [], [], delimiter, decimal)
    for line, cells in body:
        if any(cells[len(header) :]):
            report.error(
                f"{source}, row {line}",
                f"The row has {len(cells)} cells under {len(header)} headings and was left out. "
                f"Put quotation marks around text that holds '{delimiter}'.",
            )
        elif cells[: len(header)] != header:
            table.rows.append((cells + [""] * len(header))[: len(header)])
            table.lines.append(line)
    take_units_row(table)
    drop_totals_row(table, report)
    return table


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the line on which each non-empty row starts, and its trimmed cells."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    for raw in reader:
        cells = [cell.strip() for cell in raw]
        if any(cells) and not cells[0].startswith("```"):
            yield line, cells
        line = reader.line_num + 1


def _without_trailing_blanks(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells = cells[:-1]
    return cells


def _refuse_broken_end(
    text: str, source: str, delimiter: str, width: int, body: list[tuple[int, list[str]]]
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
