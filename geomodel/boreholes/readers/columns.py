"""Which column of a table is which: by its heading, the table's shape, or the user's word."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from geomodel.boreholes.readers import fields
from geomodel.boreholes.readers.fields import EXTRA, FIELDS, OF_INTERVALS, RESULTS, SPANS
from geomodel.boreholes.readers.lengths import is_above_datum, length_unit
from geomodel.boreholes.readers.shapes import other_meanings
from geomodel.core.errors import InvalidOption
from geomodel.core.report import Report
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import is_number
from geomodel.tables.table import Table

_UNIT_SUFFIX = re.compile(
    r"(?P<name>.+?)(?:[\s_/,]+|\s+in\s+)"
    r"(?P<unit>m|mm|cm|ft|feet|usft|m ?(?:a?od|bgl|asl)|[kmg]pa|%|deg|°|kn[/_]m[23²³])",
    re.I,
)
_PREFIXES = {"hole.": fields.HOLE_EXTRA, "interval.": fields.INTERVAL_EXTRA}
_AS_LEVELS = {"top": "top_level", "base": "base_level", "water_depth": "water_level"}
_QUALIFIED = {s for name in (*SPANS, "zenith") for s in FIELDS[name].spellings.split()}
_OF_UNITS = re.compile(r"((depth|length)[ _]?)?units?", re.I)
_UPRIGHT = {*SPANS, "at", "depth", "z", "water_strike", "water_depth", "water_level"}


@dataclass(frozen=True, slots=True)
class ColumnChoice:
    """What a user says of the column with a heading, in one `table` or in all that have it."""

    heading: str
    field: str
    unit: str = ""
    table: str = ""

    def __post_init__(self) -> None:
        if self.field not in FIELDS:
            raise InvalidOption(
                f"'{self.field}' is nothing that a column can be. Choose of {', '.join(FIELDS)}."
            )

    @classmethod
    def parse(cls, text: str) -> "ColumnChoice":
        """Read "HEADING=FIELD" or "HEADING=FIELD:UNIT"."""
        heading, _, meaning = text.rpartition("=")
        field, _, unit = meaning.partition(":")
        return cls(heading.strip(), field.strip(), unit.strip())


@dataclass(frozen=True, slots=True)
class Column:
    """`name` and `unit` are the heading's, unless somebody has said otherwise."""

    index: int
    name: str
    field: str
    unit: str = ""


def propose(table: Table, choices: Sequence[ColumnChoice], report: Report) -> list[Column]:
    """Return what each column is taken for."""
    own = [choice for choice in choices if choice.table in ("", table.source)]
    columns, chosen = _by_heading(table.headings, own)
    columns = _with_unit_of_rows(table, columns, chosen)
    for index, new, remark in other_meanings(table, {c.field: c.index for c in columns}):
        is_free = new in fields.REPEATABLE or new not in {c.field for c in columns}
        if index not in chosen and is_free:
            columns[index] = replace(columns[index], field=new)
            if remark:
                heading = table.headings[index].text
                report.warn(table.source, f"Column '{heading}' {remark} If not, say so (--column).")
    _report_doubts(table, [c for c in columns if c.index not in chosen], report)
    return columns


def is_borehole_header(headings: list[Heading], choices: Sequence[ColumnChoice] = ()) -> bool:
    named = {column.field for column in _by_heading(headings, choices)[0]}
    return "id" in named and is_usable(named)


def is_nameless_log(headings: list[Heading]) -> bool:
    """Whether these are the headings of one hole's log, whose id is the name of its sheet."""
    named = {column.field for column in _by_heading(headings, ())[0]}
    return "base" in named and bool(named & OF_INTERVALS)


def is_usable(named: set[str]) -> bool:
    by_depth = RESULTS | OF_INTERVALS | fields.OF_SAMPLES | {"inclination", "zenith"}
    return bool(
        any(named >= pair for pair in ({"x", "y"}, {"longitude", "latitude"}, {"top", "base"}))
        or (named & {*SPANS, "at", "depth"} and named & by_depth)
        or named & {"z", "water_strike", "water_depth", "water_level"}
    )


def is_any_header(headings: list[Heading], below: list[str]) -> bool:
    """Whether a row looks like the headings of some table, whatever they say."""
    texts = [heading.text for heading in headings if heading.text]
    return len(texts) > 2 and not any(map(is_number, texts)) and any(map(is_number, below))


def _by_heading(
    headings: list[Heading], choices: Sequence[ColumnChoice]
) -> tuple[list[Column], set[int]]:
    """Return the columns, and the places of those that a choice has settled."""
    plain = [_plain(heading) for heading in headings]
    columns = [Column(n, h.name or f"Column {n + 1}", EXTRA, h.unit) for n, h in enumerate(plain)]
    chosen = set()
    for n, heading in enumerate(headings):
        if prefix := next(filter(heading.text.startswith, _PREFIXES), None):
            columns[n] = Column(n, heading.text.removeprefix(prefix), _PREFIXES[prefix])
        for choice in choices:
            if choice.heading.casefold() in (heading.text.casefold(), plain[n].name.casefold()):
                columns[n] = replace(
                    columns[n], field=choice.field, unit=choice.unit or plain[n].unit
                )
                chosen.add(n)
    free = {h.key: n for n, h in reversed([*enumerate(plain)]) if columns[n].field == EXTRA}
    free = {key: n for key, n in free.items() if n not in chosen}
    # Alone, E is a modulus and N a count of blows.
    lone = {letter for letter in "en" if letter in free} if not {"e", "n"} <= free.keys() else set()
    taken = {column.field for column in columns}
    for name, field in FIELDS.items():
        spellings = (s for s in field.spellings.split() if not (s in lone and name in "xy"))
        if name not in taken and (key := next((s for s in spellings if s in free), None)):
            column = columns[free.pop(key)]
            level = _AS_LEVELS.get(name) if is_above_datum(column.unit) else None
            columns[column.index] = replace(column, field=level or name)
    return columns, chosen


def _with_unit_of_rows(table: Table, columns: list[Column], chosen: set[int]) -> list[Column]:
    """Give depths the unit that a column such as 'Units' has in every row."""
    if "property" in {column.field for column in columns}:
        return columns
    for each in (c for c in columns if c.index not in chosen and _OF_UNITS.fullmatch(c.name)):
        stated = set(table.column(each.index)) - {""}
        unit = stated.pop() if len(stated) == 1 else ""
        # In capitals, as FT or CM, it is more likely the code of a stratum.
        is_code = each.field == "unit" and unit not in ("m", "ft", "feet", "metres", "meters")
        if length_unit(unit) and not is_code:
            columns = [
                replace(c, unit=c.unit or unit) if c.field in _UPRIGHT else c for c in columns
            ]
            columns[each.index] = replace(each, field=fields.IGNORED)
    return columns


def _report_doubts(table: Table, columns: list[Column], report: Report) -> None:
    """`columns` are those that nobody has explained."""
    meant = {c.name.casefold() for c in columns if c.field not in fields.REPEATABLE}
    for column in (c for c in columns if any(table.column(c.index))):
        name, heading = column.name.casefold(), table.headings[column.index].text
        if column.field == EXTRA and name in meant:
            remark = "is there twice, and the second is an extra property. If not, rename it."
        elif column.field == "water_depth" and "level" in name and column.unit in ("", "m", "ft"):
            remark = "is taken for a depth below ground. If it is a level, add '(m OD)' to it."
        else:
            continue
        report.warn(table.source, f"Column '{heading}' {remark}")


def _plain(heading: Heading) -> Heading:
    """Part the name from the unit. Brackets may hold the rest of the name, as in 'Depth (to)'."""
    if not heading.unit:
        match = _UNIT_SUFFIX.fullmatch(heading.name)
        unit = match["unit"].replace("_", "/") if match else ""
        return Heading(heading.text, match["name"], unit) if match else heading
    if heading.key in ("x", "y") and heading.unit.casefold() in ("easting", "northing"):
        return Heading(heading.text, heading.unit, "")
    whole = Heading(heading.text, f"{heading.name} {heading.unit}", "")
    return whole if whole.key in _QUALIFIED else heading
