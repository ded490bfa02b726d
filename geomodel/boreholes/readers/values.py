"""The columns of a table as numbers in our units, dates and results."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from geomodel.boreholes.quantities import QUANTITIES, SPT, converted, has_several_units, unit_size
from geomodel.boreholes.readers import cells
from geomodel.boreholes.readers.columns import Column
from geomodel.boreholes.readers.fields import FIELDS, SPANS
from geomodel.boreholes.readers.lengths import (
    METRES,
    is_above_datum,
    length_unit,
    metres_in,
    without_grid,
)
from geomodel.core.crs import is_geographic, metres_per_unit
from geomodel.core.report import Report
from geomodel.tables.numbers import DecimalMark, evident_mark, is_missing, parse_number
from geomodel.tables.table import Table

_NO_DATA = {-999, -999.25, -9999, -9999.99, -99999, -999999}
# No numbers, and no slips either: a limit, an assumption, or a soil that is not plastic.
_KNOWN_WORDS = re.compile(r"[<>≤≥#].*|n[./]?p\.?|non.?plastic|n[./]?[idr]\.?", re.I)
_NO_WATER = re.compile(r"dry\b.*|no\b.*|not? ?(enc|obs|str|rec|meas|found|met).*|n[./]?e\.?", re.I)
_AT_GROUND = re.compile(r"e?g\.?l\.?|ground( level)?|surface", re.I)
_UNIT_AT_END = re.compile(r"(?<=\d)\s*[a-z][a-z. ]*$", re.I)
_SAYS_FEET = re.compile(r"\b(feet|ft)\b", re.I)
_DEPTHS = {*SPANS, "at", "depth", "water_strike", "water_depth"}
_LEVELS = {"z", "top_level", "base_level", "water_level"}
_FAR_SIDE = {"latitude": r"s(outh)?", "longitude": r"w(est)?"}


@dataclass(frozen=True, slots=True)
class Assumed:
    """What holds where a table does not say. `length_unit` is a key of `METRES`.

    `has_feet` is whether any table of the site gives depths or levels in feet.
    """

    crs: str | None = None
    length_unit: str | None = None
    day_first: bool | None = None
    has_feet: bool = False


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
        is_small = column.field in _DEPTHS
        return self._table.decimal_mark(column.index, self._numeric, is_small=is_small)

    def numbers(self, column: Column) -> list[float | None]:
        """Return lengths in metres, and angles in degrees."""
        is_angle = FIELDS[column.field].kind == "degrees"
        texts, mark = self._table.column(column.index), self.mark(column)
        factor = 1 if is_angle else self._metres(column)
        numbers, own_mark = [], None
        for row, cell in enumerate(texts):
            value = parse_number(cell, mark) if cell else None
            if value in _NO_DATA:
                self._fault(row, column, "stands for no value, and was left out")
                value = None
            elif value is not None:
                value = value if factor == 1 else round(value * factor, 9)
            elif not is_missing(cell) and not is_dry(column, cell):
                own_mark = own_mark or self._mark_before_units(texts) or mark
                value = _in_words(column, cell, own_mark)
                if value is None:
                    self._fault(row, column, "is not a number and was left out")
            numbers.append(value)
        return self._signed(column, numbers) if is_angle else numbers

    def _mark_before_units(self, texts: list[str]) -> DecimalMark | None:
        return self._table.decimal or evident_mark(_UNIT_AT_END.sub("", cell) for cell in texts)

    def _signed(self, column: Column, angles: list[float | None]) -> list[float | None]:
        side = _FAR_SIDE.get(column.field)
        if side and re.fullmatch(rf"(°|deg\w*)?\s*{side}", column.unit, re.I):
            return [angle and -abs(angle) for angle in angles]
        signs = {angle > 0 for angle in angles if angle and abs(angle) < 90}
        if column.field == "inclination" and len(signs) > 1:
            self._say(column, "has both signs, but every hole is taken to go downward.")
        return angles

    def dates(self, column: Column) -> list[str | None]:
        """Return days in ISO 8601, and None for a cell that cannot be read as one."""
        texts = ["" if is_missing(cell) else cell for cell in self._table.column(column.index)]
        stated = {"dd": True, "mm": False}.get(column.unit[:2].lower())
        order = self._assumed.day_first if stated is None else stated
        order = cells.evident_day_first(texts) if order is None else order
        if order is None and (doubtful := next(filter(cells.is_ambiguous_date, texts), None)):
            self._report.warn(
                self._table.source,
                f"In '{doubtful}' in column '{column.name}', either the day or the month could be "
                "first, so the column was kept as text. Say which (--day-first or --month-first).",
            )
            return [None if text else "" for text in texts]
        days = [text and cells.parse_date(text, order is not False) for text in texts]
        if None in days:
            self._say(
                column, f"has '{texts[days.index(None)]}', which is kept as text, not a date."
            )
        return days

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
        if quantity and quantity.unit and value is None:
            number, own = _number_and_unit(cell, mark)
            if own in (quantity.unit, unit) or (
                has_several_units(quantity) and unit_size(quantity, own)
            ):
                value, unit = number, unit if number is None else own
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
        column = replace(column, unit=without_grid(column.unit)) if in_plan else column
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
        elif not in_plan and (clue := self._clue_to_other_units()):
            self._say(
                column,
                f"states no unit and was read in metres, although {clue}. If it is in "
                "feet, add '(ft)' to its heading.",
            )
        return of_crs

    def _clue_to_other_units(self) -> str | None:
        if any(_SAYS_FEET.search(cell) for _, row in self._table.above for cell in row):
            return "the text over the table speaks of feet"
        upright = (c for c in self._lengths if c.unit and c.field not in ("x", "y", "diameter"))
        differ = any(metres_in(c.unit, c.name, self._table.source) != 1 for c in upright)
        return "others are not" if differ or self._assumed.has_feet else None

    def _say(self, column: Column, remark: str) -> None:
        self._report.warn(self._table.source, f"Column '{column.name}' {remark}")

    def _fault(self, row: int, column: Column, remark: str) -> None:
        cell = self._table.rows[row][column.index]
        self._report.error(self._table.where(row), f"'{cell}' in column '{column.name}' {remark}.")


def is_dry(column: Column, cell: str) -> bool:
    return column.field.startswith("water_") and bool(_NO_WATER.fullmatch(cell))


def is_in_feet(column: Column) -> bool:
    return column.field in _DEPTHS | _LEVELS and length_unit(column.unit) in ("ft", "usft")


def _number_and_unit(cell: str, mark: DecimalMark) -> tuple[float | None, str]:
    match = re.fullmatch(r"([\d.,]+)\s*(\D.*)", cell)
    return (parse_number(match[1], mark), match[2]) if match else (None, "")


def _in_words(column: Column, cell: str, mark: DecimalMark) -> float | None:
    """Read a cell that is more than a number."""
    if column.field == "azimuth":
        return cells.parse_azimuth(cell, mark)
    if column.field in ("inclination", "zenith") and cell.lower().startswith("vert"):
        return 90.0 * (column.field == "inclination")
    if FIELDS[column.field].kind == "degrees":
        return cells.parse_degrees(cell, mark)
    is_level = column.field in _LEVELS or is_above_datum(column.unit)
    if column.field in _DEPTHS and not is_level and _AT_GROUND.fullmatch(cell):
        return 0.0
    return cells.parse_length(cell, mark, is_level=is_level)
