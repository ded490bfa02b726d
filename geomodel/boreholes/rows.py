"""Gathers the rows of collar and interval tables into boreholes."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from geomodel.boreholes.columns import Columns, Field, has_intervals, metres_per_column_unit
from geomodel.boreholes.records import Interval
from geomodel.core.crs import is_geographic, metres_per_unit
from geomodel.core.report import Report
from geomodel.tables.numbers import is_missing, parse_number
from geomodel.tables.table import Table

_LENGTHS: tuple[Field, ...] = ("x", "y", "z", "depth", "top", "base")
_ANGLES: tuple[Field, ...] = ("longitude", "latitude", "inclination", "azimuth")


@dataclass(slots=True)
class Draft:
    """A hole as the rows so far describe it, not yet checked."""

    id: str
    where: str
    values: dict[Field, float] = field(default_factory=dict)
    intervals: list[tuple[str, Interval]] = field(default_factory=list)


class Drafts:
    """The holes of several tables, in the order they are first named."""

    def __init__(self, crs: str | None, report: Report) -> None:
        self._crs = crs
        self._report = report
        self._holes: dict[str, Draft] = {}

    def __iter__(self) -> Iterator[Draft]:
        return iter(self._holes.values())

    def add(self, table: Table, columns: Columns, *, blank_repeats_id: bool = False) -> None:
        """Take every row. With `blank_repeats_id`, a row without an id is of the hole above."""
        numbers = self._numbers(table, columns)
        hole_id = ""
        for index, row in enumerate(table.rows):
            where = table.where(index)
            values = {name: v for name, col in numbers.items() if (v := col[index]) is not None}
            hole_id = row[columns["id"]] or (hole_id if blank_repeats_id else "")
            if not hole_id:
                self._report.error(where, "The row names no borehole and was left out.")
                continue
            draft = self._holes.setdefault(hole_id, Draft(hole_id, where))
            top, base = values.pop("top", None), values.pop("base", None)
            self._add_collar(draft, values, where)
            if has_intervals(columns):
                unit = row[columns["unit"]] if "unit" in columns else ""
                text = row[columns["description"]] if "description" in columns else ""
                if top is not None and base is not None:
                    draft.intervals.append((where, Interval(top, base, unit or None, text)))
                elif top is not None or base is not None or unit or text:
                    lacking = "top" if top is None else "base"
                    self._report.error(
                        where, f"An interval of {hole_id} has no {lacking} and was left out."
                    )

    def _add_collar(self, draft: Draft, values: dict[Field, float], where: str) -> None:
        for name, value in values.items():
            first = draft.values.setdefault(name, value)
            if first != value:
                self._report.warn(
                    where,
                    f"{draft.id} has {name} {value:.12g} here but {first:.12g} in an earlier row, "
                    "which was kept. Two holes may share an id.",
                )

    def _numbers(self, table: Table, columns: Columns) -> dict[Field, list[float | None]]:
        fields = [name for name in (*_LENGTHS, *_ANGLES) if name in columns]
        among = [columns[name] for name in fields]
        factors = {name: self._factor(table, name, columns[name]) for name in fields}
        self._report_mixed_units(table, columns, factors)
        numbers: dict[Field, list[float | None]] = {}
        for name, factor in factors.items():
            index = columns[name]
            mark = table.decimal_mark(index, among)
            numbers[name] = []
            for row, cell in enumerate(table.column(index)):
                value = parse_number(cell, mark)
                if value is None and not is_missing(cell):
                    self._report.error(
                        table.where(row),
                        f"'{cell}' in column '{table.headings[index].text}' is not a number "
                        "and was left out.",
                    )
                if value is not None and factor != 1:
                    value = round(value * factor, 9)
                numbers[name].append(value)
        return numbers

    def _report_mixed_units(
        self, table: Table, columns: Columns, factors: dict[Field, float]
    ) -> None:
        upright = [name for name in _LENGTHS[2:] if name in factors]
        if all(factors[name] == 1 for name in upright):
            return
        for heading in (table.headings[columns[name]] for name in upright if factors[name] == 1):
            if metres_per_column_unit(heading, table.source) is None:
                self._report.warn(
                    table.source,
                    f"Column '{heading.text}' states no unit and was read in metres, although "
                    "others are not. If it is in feet, add '(ft)' to its heading.",
                )

    def _factor(self, table: Table, name: Field, index: int) -> float:
        """Return what turns a column into metres. One without a unit has that of the CRS."""
        in_plan = name in ("x", "y")
        if name in _ANGLES or (in_plan and self._crs and is_geographic(self._crs)):
            return 1.0
        stated = metres_per_column_unit(table.headings[index], table.source)
        of_crs = metres_per_unit(self._crs) if self._crs else 1.0
        # The two feet differ by metres over a state grid, and headings call both "ft".
        if stated is not None and not (in_plan and abs(stated / of_crs - 1) < 1e-5):
            return stated
        if of_crs != 1 and not in_plan:
            self._report.warn(
                table.source,
                f"Column '{table.headings[index].text}' states no unit and was read in feet, like "
                "the coordinate system. If it is in metres, add '(m)' to its heading.",
            )
        return of_crs
