"""A table of text cells that knows where each came from."""

from dataclasses import dataclass
from itertools import chain

from geomodel.core.errors import AmbiguousNumbers
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import DecimalMark, evident_mark, parse_number


@dataclass(frozen=True, slots=True)
class Table:
    """Rows as wide as `headings`. `lines` holds each row's line number in the file.

    `above` has the rows over the header, such as a title, with their line numbers.
    """

    source: str
    headings: list[Heading]
    rows: list[list[str]]
    lines: list[int]
    delimiter: str = ","
    decimal: DecimalMark | None = None
    sheet: str = ""
    above: tuple[tuple[int, list[str]], ...] = ()

    def where(self, row: int) -> str:
        return f"{self.source}, row {self.lines[row]}"

    def column(self, index: int) -> list[str]:
        return [row[index] for row in self.rows]

    def decimal_mark(self, index: int, among: list[int], *, is_small: bool = False) -> DecimalMark:
        """Return a column's decimal mark, as it shows or else the number columns `among` do.

        A column `is_small` if its numbers seldom reach a thousand.
        """
        cells = self.column(index)
        mark = (
            self.decimal
            or evident_mark(cells)
            or evident_mark(chain.from_iterable(self.column(other) for other in among))
        )
        if mark:
            return mark
        # A file that is divided by commas seldom uses them for decimals too.
        doubtful = [] if self.delimiter == "," and not is_small else cells
        for row, cell in enumerate(doubtful):
            if "," in cell and parse_number(cell) is not None:
                raise AmbiguousNumbers(
                    f"{self.where(row)}: '{cell}' in column '{self.headings[index].text}' could be "
                    f"{parse_number(cell, ','):g} or {parse_number(cell, '.'):g}. "
                    "Say which is the decimal mark (--decimal)."
                )
        return "."
