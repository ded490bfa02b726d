"""The columns of a table as numbers in our units, dates and results."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from geomodel.boreholes.quantities import QUANTITIES, SPT, converted, has_several_units, unit_size
from geomodel.boreholes.readers import cells
from geomodel.boreholes.readers.columns import Column
from geomodel.boreholes.readers.fields import FIELDS
from geomodel.boreholes.readers.lengths import METRES, metres_in
from geomodel.core.crs import is_geographic, metres_per_unit
from geomodel.core.report import Report
from geomodel.tables.numbers import DecimalMark, is_missing, parse_number
from geomodel.tables.table import Table

_NO_DATA = {-999, -999.25, -9999, -9999.99, -99999, -999999}
# No numbers, and no slips either: a limit, an assumption, or a soil that is not plastic.
_KNOWN_WORDS = re.compile(r"[<>≤≥#].*|n[./]?p\.?|non.?plastic|n[./]?[idr]\.?", re.I)


@dataclass(frozen=True, slots=True)
class Assumed:
    """What holds where a table does not say. `length_unit` is a key of `METRES`."""

    crs: str | None = None
    length_unit: str | None = None
    day_first: bool | None = None


class Result(NamedTuple):
    name: str
    value: float | None
    unit: str
    text: str = ""
    is_refusal: bool = False


class Values:
    def __init__(
        self, table: Table, columns: list[Column], assumed: Assumed, report: Report
    ) -> None:
        self._table, self._assumed, self._report = table, assumed, report
        self._numeric = [c.index for c in columns if FIELDS[c.field].kind not in ("text", "date")]
        self._lengths = [c for c in columns if FIELDS[c.field].kind == "length"]

    def mark(self, column: Column) -> DecimalMark:
        return self._table.decimal_mark(column.index, self._numeric)

    def numbers(self, column: Column) -> list[float | None]:
        """Return lengths in metres, and angles in degrees."""
        is_angle = FIELDS[column.field].kind == "degrees"
        parse = cells.parse_degrees if is_angle else parse_number
        mark, factor = self.mark(column), 1 if is_angle else self._metres(column)
        numbers = []
        for row, cell in enumerate(self._table.column(column.index)):
            value = parse(cell, mark) if cell else None
            if value in _NO_DATA or (value is None and not is_missing(cell)):
                cause = "is not a number" if value is None else "stands for no value,"
                self._fault(row, column, f"{cause} and was left out")
                value = None
            numbers.append(value if value is None or factor == 1 else round(value * factor, 9))
        return numbers

    def dates(self, column: Column) -> list[str | None]:
        """Return days in ISO 8601, and None for a cell that cannot be read as one."""
        texts = ["" if is_missing(cell) else cell for cell in self._table.column(column.index)]
        order = self._assumed.day_first
        order = cells.evident_day_first(texts) if order is None else order
        if order is None and (doubtful := next(filter(cells.is_ambiguous_date, texts), None)):
            self._report.warn(
                self._table.source,
                f"In '{doubtful}' in column '{column.name}', either the day or the month could be "
                "first, so the column was kept as text. Say which (--day-first or --month-first).",
            )
            return [None if text else "" for text in texts]
        return [text and cells.parse_date(text, order is not False) for text in texts]

    def results(self, column: Column) -> list[Result | None]:
        """Return a column of one quantity, or of an extra property."""
        quantity, mark = QUANTITIES.get(column.field), self.mark(column)
        name, texts = column.field if quantity else column.name, self._table.column(column.index)
        if quantity and any(texts) and has_several_units(quantity) and not column.unit:
            self._say(column, f"states no unit and was read in {quantity.unit}.")
        elif quantity and unit_size(quantity, column.unit) is None:
            self._say(
                column, f"is in '{column.unit}', which is not known, and is an extra property."
            )
            name = f"{column.name} ({column.unit})"
        found = [self.result(name, cell, column.unit, mark, row) for row, cell in enumerate(texts)]
        values = [each.value for each in found if each and each.value is not None]
        if quantity and quantity.unit == "%" and len(values) > 2 and 0 < max(values) <= 1:
            self._say(column, "has nothing over 1%. If it holds fractions, add '(fraction)' to it.")
        return found

    def result(self, name: str, cell: str, unit: str, mark: DecimalMark, row: int) -> Result | None:
        if is_missing(cell):
            return None
        value = parse_number(cell.removesuffix("%") if "%" in cell else cell, mark)
        quantity = QUANTITIES.get(name)
        if quantity is None:
            return Result(name, value, unit, cell if value is None else "")
        size = unit_size(quantity, unit)
        if size is None:
            return self.result(f"{quantity.label} ({unit})", cell, unit, mark, row)
        if value is not None and value not in _NO_DATA:
            return Result(name, converted(value, size), quantity.unit)
        value, is_refusal = cells.parse_blows(cell) if name == SPT else (None, False)
        if value is None and not is_refusal and not _KNOWN_WORDS.fullmatch(cell):
            where = self._table.where(row)
            self._report.warn(where, f"{quantity.label} '{cell}' is no value, and is kept as text.")
        return Result(name, value, quantity.unit, str(cell), is_refusal)

    def _metres(self, column: Column) -> float:
        """Return what turns a column into metres. One without a unit has that of the CRS."""
        crs, in_plan = self._assumed.crs, column.field in ("x", "y")
        if in_plan and crs and is_geographic(crs):
            return 1.0
        of_crs = metres_per_unit(crs) if crs else 1.0
        if column.unit:
            stated = metres_in(column.unit, column.name, self._table.source)
            # The two feet differ by metres over a state grid, and headings call both "ft".
            return of_crs if in_plan and abs(stated / of_crs - 1) < 1e-5 else stated
        if column.field == "diameter":
            return METRES["mm"]
        if self._assumed.length_unit and not (in_plan and crs):
            return METRES[self._assumed.length_unit]
        if of_crs != 1 and not in_plan:
            self._say(
                column,
                "states no unit and was read in feet, like the coordinate system. If it is in "
                "metres, add '(m)' to its heading.",
            )
        elif not in_plan and self._has_other_units():
            self._say(
                column,
                "states no unit and was read in metres, although others are not. If it is in "
                "feet, add '(ft)' to its heading.",
            )
        return of_crs

    def _has_other_units(self) -> bool:
        upright = (c for c in self._lengths if c.unit and c.field not in ("x", "y", "diameter"))
        return any(metres_in(c.unit, c.name, self._table.source) != 1 for c in upright)

    def _say(self, column: Column, remark: str) -> None:
        self._report.warn(self._table.source, f"Column '{column.name}' {remark}")

    def _fault(self, row: int, column: Column, remark: str) -> None:
        cell = self._table.rows[row][column.index]
        self._report.error(self._table.where(row), f"'{cell}' in column '{column.name}' {remark}.")
