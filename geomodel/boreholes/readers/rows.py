"""Adds the rows of a table to the drafts: collars, intervals, stations, water, samples, tests."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from geomodel.boreholes.principal import USCS
from geomodel.boreholes.quantities import QUANTITIES, SPT
from geomodel.boreholes.readers import fields
from geomodel.boreholes.readers.columns import Column
from geomodel.boreholes.readers.drafts import Draft, Drafts
from geomodel.boreholes.readers.fields import (
    EXTRA,
    FIELDS,
    OF_INTERVALS,
    OF_SAMPLES,
    RESULTS,
    SPANS,
)
from geomodel.boreholes.readers.lengths import is_above_datum
from geomodel.boreholes.readers.values import Assumed, Result, Values, is_dry
from geomodel.boreholes.records import (
    DETAILS,
    INTERVAL_TEXTS,
    Interval,
    Measurement,
    Sample,
    Station,
    Water,
)
from geomodel.core.crs import crs_code
from geomodel.core.errors import InvalidOption
from geomodel.tables.numbers import is_missing, is_number
from geomodel.tables.table import Table

_OF_COLLARS = ("x", "y", "longitude", "latitude", "z", "depth", "diameter")
_WITH_CLASS = re.compile(rf"(.+?)\s*\(({USCS.pattern})\)")
_BY_LABEL = {quantity.label.casefold(): name for name, quantity in QUANTITIES.items()}
_YES = {"y", "yes", "true", "1", "x", "r", "refusal"}
_DITTO = {"〃", "ditto", "-do-"}
_AS_LEVEL = ("top", "base", "at", "water_strike")


def add_rows(
    drafts: Drafts, table: Table, columns: list[Column], assumed: Assumed, *, is_tidy: bool = False
) -> None:
    """Unless the table `is_tidy`, as in AGS, a row without an id may be of the hole above."""
    rows, seen = _Rows(drafts, table, columns, assumed), set()
    hole_id = "" if rows.has("id") else table.sheet
    for row in range(len(table.rows)):
        where, own = table.where(row), rows.text("id", row)
        own = "" if own.lower() in _DITTO else own
        hole_id = own or (hole_id if rows.goes_down and not is_tidy else "")
        if not hole_id:
            drafts.report.error(where, "The row names no borehole and was left out.")
            continue
        if rows.has("x", "longitude") and not rows.goes_down and hole_id in seen:
            drafts.report.warn(where, f"{hole_id} is listed twice. Its first row counts.")
        seen.add(hole_id)
        rows.add(drafts.of(hole_id, where), row)


class _Rows:
    def __init__(
        self, drafts: Drafts, table: Table, columns: list[Column], assumed: Assumed
    ) -> None:
        self._drafts, self._table = drafts, table
        self._columns = {column.field: column for column in reversed(columns)}
        self.goes_down = self.has(*SPANS, "at")
        self._is_survey = self.has("at") and self.has("inclination", "zenith")
        is_other = self.has(*RESULTS, *OF_SAMPLES)
        self._is_log = self.has(*SPANS) and (self.has(*OF_INTERVALS) or not is_other)
        self._crs = self._stated_crs()
        assumed = replace(assumed, crs=self._crs or assumed.crs)
        self._values = values = Values(table, columns, assumed, drafts.report)
        kinds = {name: FIELDS[name].kind for name in self._columns}
        self._numbers = {
            name: values.numbers(self._columns[name])
            for name in FIELDS
            if kinds.get(name) in ("length", "degrees")
        }
        self._levels = [
            n for n in _AS_LEVEL if n in kinds and is_above_datum(self._columns[n].unit)
        ]
        self._dates = {n: values.dates(c) for n, c in self._columns.items() if kinds[n] == "date"}
        self._extras = [(self._place_of(c), c) for c in columns if c.field in fields.REPEATABLE]
        measured = [c for c in columns if c.field in QUANTITIES]
        if not self.goes_down:
            self._extras += [(fields.HOLE_EXTRA, column) for column in measured]
            measured = []
        measured += [column for place, column in self._extras if place == EXTRA]
        self._results = [values.results(column) for column in measured]
        self._mark = values.mark(self._columns["value"]) if self.has("value") else None

    def has(self, *names: str) -> bool:
        return any(name in self._columns for name in names)

    def text(self, name: str, row: int) -> str:
        return (
            str(self._table.rows[row][self._columns[name].index]) if name in self._columns else ""
        )

    def add(self, draft: Draft, row: int) -> None:
        where = self._table.where(row)
        numbers = {name: v for name, c in self._numbers.items() if (v := c[row]) is not None}
        for name in (name for name in self._levels if name in numbers):
            self._drafts.set_value(draft, "z", numbers.get("z"), where)
            if (depth := self._below_ground(draft, numbers.pop(name))) is not None:
                numbers[name] = depth
        self._add_header(draft, row, numbers, where)
        self._add_water(draft, row, numbers, where)
        top, base = self._span(draft, numbers)
        if self._is_log:
            self._add_interval(draft, row, top, base, where)
            if top is None and draft.parts["intervals"][-2:-1] and not self.has("top"):
                top = draft.parts["intervals"][-2][1].base
        top = numbers.get("at", 0.0 if top is None and base and not self.has("top") else top)
        self._add_tests(draft, row, top, None if "at" in numbers else base, where)

    def _stated_crs(self) -> str | None:
        stated = {self.text("crs", row) for row in range(len(self._table.rows))} - {""}
        with suppress(InvalidOption):
            if len(stated) == 1:
                return crs_code(next(iter(stated)))
        if stated:
            self._drafts.report.warn(
                self._table.source,
                "Its rows do not name one known coordinate system, so none is used.",
            )
        return None

    def _place_of(self, column: Column) -> str:
        """An unknown column is a measured property if it has numbers by depth, and else a text."""
        if column.field != EXTRA:
            return column.field
        if not self.goes_down:
            return fields.HOLE_EXTRA
        cells = [cell for cell in self._table.column(column.index) if not is_missing(cell)]
        is_numeric = sum(map(is_number, cells)) > len(cells) / 2
        return fields.INTERVAL_EXTRA if self._is_log and not is_numeric else EXTRA

    def _extras_of(self, place: str, row: int) -> dict[str, str]:
        return {
            f"{column.name} ({column.unit})" if column.unit else column.name: str(cell)
            for its_place, column in self._extras
            if its_place == place and (cell := self._table.rows[row][column.index])
        }

    def _add_header(self, draft: Draft, row: int, numbers: dict[str, float], where: str) -> None:
        if self.has("x", "longitude") and not draft.has_collar_row:
            draft.where, draft.has_collar_row, draft.crs = where, True, self._crs
        for name in _OF_COLLARS:
            self._drafts.set_value(draft, name, numbers.get(name), where)
        dip = 90 - abs(numbers["zenith"]) if "zenith" in numbers else numbers.get("inclination")
        if not self._is_survey:
            self._drafts.set_value(draft, "inclination", dip, where)
            self._drafts.set_value(draft, "azimuth", numbers.get("azimuth"), where)
        elif dip is not None:
            station = Station(numbers.get("at", 0.0), dip, numbers.get("azimuth", math.nan))
            draft.add("survey", where, station)
        for name in DETAILS:
            text = self._dates[name][row] if name in self._dates else self.text(name, row)
            if text is None:
                draft.extras.setdefault(self._columns[name].name, self.text(name, row))
            elif text:
                draft.texts.setdefault(name, text)
        draft.extras = self._extras_of(fields.HOLE_EXTRA, row) | draft.extras

    def _add_water(self, draft: Draft, row: int, numbers: dict[str, float], where: str) -> None:
        date = self._dates["water_date"][row] if self.has("water_date") else ""
        note = self.text("water_note", row)
        note = f"{self.text('water_date', row)} {note}".strip() if date is None else note
        standing = self._depth(draft, numbers, "water_depth", "water_level")
        if (struck := numbers.get("water_strike")) is not None:
            draft.add("water", where, Water(struck, "strike", date or "", note))
        if standing is not None:
            draft.add("water", where, Water(standing, "level", date or "", note))
        for name in filter(self.has, ("water_strike", "water_depth", "water_level")):
            if is_dry(column := self._columns[name], cell := self.text(name, row)):
                draft.extras.setdefault(f"{column.name} {date or ''}".strip(), cell)

    def _depth(
        self, draft: Draft, numbers: dict[str, float], name: str, level: str
    ) -> float | None:
        if name in numbers or level not in numbers:
            return numbers.get(name)
        return self._below_ground(draft, numbers[level])

    def _below_ground(self, draft: Draft, level: float) -> float | None:
        if "z" not in draft.values:
            self._drafts.report.error(
                self._table.source,
                f"{draft.id} has no ground level to turn its levels into depths.",
            )
            return None
        return round(draft.values["z"] - level, 9)

    def _span(self, draft: Draft, numbers: dict[str, float]) -> tuple[float | None, float | None]:
        top = self._depth(draft, numbers, "top", "top_level")
        base = self._depth(draft, numbers, "base", "base_level")
        if "thickness" in numbers and not self.has("top", "top_level"):
            above = draft.parts["intervals"][-1][1].base if draft.parts["intervals"] else 0.0
            top = above if base is None else round(base - numbers["thickness"], 9)
        if base is None and top is not None and "thickness" in numbers:
            base = round(top + numbers["thickness"], 9)
        return top, base

    def _add_interval(
        self, draft: Draft, row: int, top: float | None, base: float | None, where: str
    ) -> None:
        texts = {name: self.text(name, row) for name in INTERVAL_TEXTS}
        unit = self.text("unit", row) if self.has("unit") else texts["lithology"] or texts["uscs"]
        if unit.lower() in _DITTO and draft.parts["intervals"]:
            unit = draft.parts["intervals"][-1][1].unit or ""
        if not self.has("description") and (match := _WITH_CLASS.fullmatch(unit)):
            texts["description"], texts["uscs"], unit = match[1], match[2], match[2]
        if top is None and base is None and not unit and not any(texts.values()):
            return
        # A cell that holds something else than a depth is a fault. An empty one is worked out.
        ends = {"top": top, "base": base}
        lacking = [
            n for n, end in ends.items() if end is None and not is_missing(self.text(n, row))
        ]
        if lacking or (top is None and base is None):
            self._drafts.report.error(
                where, f"An interval of {draft.id} has no {[*lacking, 'top'][0]} and was left out."
            )
            return
        span = (math.nan if end is None else end for end in (top, base))
        extras = self._extras_of(fields.INTERVAL_EXTRA, row)
        interval = Interval(next(span), next(span), unit or None, extras=extras, **texts)
        draft.add("intervals", where, interval)

    def _add_tests(
        self, draft: Draft, row: int, top: float | None, base: float | None, where: str
    ) -> None:
        results, sample = list(self._results_of(row)), self.text("sample", row)
        about = self.text("sample_type", row), self.text("sample_description", row)
        lists_samples = self.has(*OF_SAMPLES) and not self._is_log and not self.has(*RESULTS)
        is_sample = any(about) or (lists_samples and (top is not None or bool(sample)))
        if top is None:
            if results or is_sample:
                self._drafts.report.error(
                    where, f"A test of {draft.id} has no depth and was left out."
                )
            return
        if is_sample:
            draft.add("samples", where, Sample(top, base, sample, *about))
        for each in results:
            found = Measurement(top=top, base=base, sample=sample, **each._asdict())
            draft.add("measurements", where, found)

    def _results_of(self, row: int) -> Iterator[Result]:
        results = [each for column in self._results if (each := column[row])]
        if self.has(SPT) and not self._mark and self.text("refusal", row).lower() in _YES:
            blows = next((each for each in results if each.name == SPT), Result(SPT, None, ""))
            results = [
                *(each for each in results if each != blows),
                blows._replace(is_refusal=True),
            ]
        yield from results
        if self._mark and (name := self.text("property", row)):
            cell, unit = (
                self._table.rows[row][self._columns["value"].index],
                self.text("value_unit", row),
            )
            found = self._values.result(
                _BY_LABEL.get(name.casefold(), name), cell, unit, self._mark, row
            )
            found = found or Result(name, None, unit)
            text = self.text("value_text", row) or found.text
            is_refusal = found.is_refusal or self.text("refusal", row).lower() in _YES
            if found.value is not None or text or is_refusal:
                yield found._replace(text=text, is_refusal=is_refusal)
