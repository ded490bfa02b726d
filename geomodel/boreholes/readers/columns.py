"""Which column of a table is which: by its heading, the table's shape, or the user's word."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from geomodel.boreholes.readers import fields
from geomodel.boreholes.readers.fields import EXTRA, FIELDS, OF_INTERVALS, RESULTS, SPANS
from geomodel.boreholes.readers.lengths import is_above_datum
from geomodel.core.errors import InvalidOption
from geomodel.core.report import Report
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import is_number, parse_number
from geomodel.tables.table import Table

_UNIT_SUFFIX = re.compile(
    r"(?P<name>.+?)(?:[\s_/,]+|\s+in\s+)"
    r"(?P<unit>m|mm|cm|ft|feet|usft|m ?(?:a?od|bgl|asl)|[kmg]pa|%|deg|°|kn[/_]m[23²³])",
    re.I,
)
_PREFIXES = {"hole.": fields.HOLE_EXTRA, "interval.": fields.INTERVAL_EXTRA}
_AS_LEVELS = {"top": "top_level", "base": "base_level", "water_depth": "water_level"}
# Surveys that count from the vertical stay under this, and those from the level seldom do.
_MOST_DEVIATION_DEG = 30
_MOST_WORDS_IN_CODE = 5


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
    for old, new, remark in _by_shape(table, {c.field: c for c in columns}):
        column = next(c for c in columns if c.field == old)
        if column.index not in chosen and new not in {c.field for c in columns}:
            columns[column.index] = replace(column, field=new)
            if remark:
                heading = table.headings[column.index].text
                report.warn(table.source, f"Column '{heading}' {remark} If not, say so (--column).")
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
    plain = [_split_unit(heading) for heading in headings]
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


def _by_shape(table: Table, columns: dict[str, Column]) -> list[tuple[str, str, str]]:
    """Return each field that means another in this table, with what to say of that."""
    named, changes = set(columns), []
    ids = table.column(columns["id"].index) if "id" in named else [""] * len(table.rows)
    goes_down = len(set(ids) - {""}) < len(ids) or not named & {"x", "longitude", "z"}
    if "depth" in named and not named & {*SPANS, "at"} and goes_down:
        if named & OF_INTERVALS:
            end = "top" if _numbers(table, columns["depth"])[:1] == [0] else "base"
            changes.append(("depth", end, f"is taken for the {end} of each interval."))
        elif named & {*RESULTS, *fields.OF_SAMPLES, "inclination", "zenith", EXTRA}:
            changes.append(("depth", "at", ""))
    if {"property", "value", "unit"} <= named:
        changes.append(("unit", "value_unit", ""))
    elif "value" in named and "property" not in named:
        changes.append(("value", EXTRA, ""))
    elif "unit" in named and _is_prose(table.column(columns["unit"].index)):
        changes.append(("unit", "description", ""))
    if "lithology" in named and _is_prose(table.column(columns["lithology"].index)):
        changes.append(("lithology", "description", ""))
    is_survey = (
        "inclination" in named and goes_down and named & {"at", "depth"} and not named & SPANS
    )
    if is_survey and columns["inclination"].name.lower().startswith("inc"):
        angles = _numbers(table, columns["inclination"])
        if min(angles, default=0) >= 0 and 0 < max(angles, default=0) < _MOST_DEVIATION_DEG:
            changes.append(("inclination", "zenith", "is taken from the vertical, as it is small."))
    if named & {"water_strike", "water_depth", "water_level"} and not named & {"x", "longitude"}:
        changes += [("start_date", "water_date", "")] * ("start_date" in named and len(named) < 6)
    return changes


def _numbers(table: Table, column: Column) -> list[float]:
    cells = table.column(column.index)
    found = (parse_number(cell.replace(",", ".")) for cell in cells)
    return [number for number in found if number is not None]


def _is_prose(cells: list[str]) -> bool:
    lengths = sorted(len(cell.split()) for cell in cells if cell)
    return bool(lengths) and lengths[len(lengths) // 2] > _MOST_WORDS_IN_CODE


def _split_unit(heading: Heading) -> Heading:
    match = None if heading.unit else _UNIT_SUFFIX.fullmatch(heading.name)
    return (
        Heading(heading.text, match["name"], match["unit"].replace("_", "/")) if match else heading
    )
