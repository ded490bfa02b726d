"""The text of an AGS 4 file, with the groups that define its types, units and abbreviations."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from geomodel.boreholes.ags_dictionary import escaped
from geomodel.boreholes.writers.sheets import Cell
from geomodel.tables.numbers import spelled

JOINER = "+"
_TYPES = {
    "ID": "Identifier", "X": "Text", "PA": "Text listed in ABBR", "PT": "Text listed in TYPE",
    "PU": "Text listed in UNIT", "DT": "Date in ISO 8601", "U": "Number in any format",
    "YN": "Yes or no", "DMS": "Degrees:minutes:seconds",
}  # fmt: skip
_ABBREVIATIONS = {
    ("DICT_TYPE", "GROUP"): "Flag to indicate definition is a GROUP",
    ("DICT_TYPE", "HEADING"): "Flag to indicate definition is a HEADING",
    ("DICT_STAT", "OTHER"): "Other field",
    ("DICT_STAT", "KEY"): "Key field",
}


@dataclass(frozen=True, slots=True)
class Heading:
    """`kind` is an AGS type, or "DP" for as many decimals as its numbers need.

    One that has a `meaning` is not in the standard dictionary, and is defined in the file.
    """

    name: str
    kind: str = "X"
    unit: str = ""
    is_key: bool = False
    meaning: str = ""


@dataclass(slots=True)
class Group:
    """Its headings must be in the standard dictionary's order, and our own after those."""

    name: str
    headings: list[Heading]
    rows: list[dict[str, Cell]] = field(default_factory=list)
    meaning: str = ""

    def add(self, **cells: Cell) -> None:
        """A name without an underscore is completed by the group's."""
        self.rows.append({n if "_" in n else f"{self.name}_{n}": c for n, c in cells.items()})

    def used(self) -> list[Heading]:
        filled = {name for row in self.rows for name, cell in row.items() if cell not in (None, "")}
        return [each for each in self.headings if each.is_key or each.name in filled]


def group(name: str, *headings: Heading, meaning: str = "") -> Group:
    """Return a group, completing the names of headings that have no underscore."""
    named = (
        h if "_" in h.name else Heading(f"{name}_{h.name}", h.kind, h.unit, h.is_key, h.meaning)
        for h in headings
    )
    return Group(name, list(named), meaning=meaning)


def key(name: str, kind: str = "X", unit: str = "", meaning: str = "") -> Heading:
    return Heading(name, kind, unit, True, meaning)


def ags_text(front: list[Group], abbreviations: Group, data: list[Group]) -> str:
    """`front` is PROJ and TRAN. `abbreviations` gains each code that it lacks."""
    data = [each for each in data if each.rows]
    # A key must be spelled alike in every group that has it.
    kinds = _kinds(data)
    definitions = _definitions([abbreviations, *data], kinds)
    groups = [*front, abbreviations, definitions, *data]
    _abbreviate(abbreviations, groups)
    types, units = (group(n, key(n), key("DESC")) for n in ("TYPE", "UNIT"))
    used = [heading for each in groups for heading in each.used()]
    for kind in sorted({"X", *(kinds.get(heading.name, heading.kind) for heading in used)}):
        types.add(TYPE=kind, DESC=_TYPES.get(kind) or f"Number with {kind[:-2]} decimal places")
    for unit in sorted({heading.unit for heading in used} - {""}):
        units.add(UNIT=unit, DESC=unit)
    written = (each for each in (*groups[:4], types, units, *data) if each.rows)
    return "\r\n".join("".join(_lines(each, kinds)) for each in written)


def _kinds(groups: list[Group]) -> dict[str, str]:
    places: dict[str, int] = {}
    for each in groups:
        for name in (heading.name for heading in each.headings if heading.kind == "DP"):
            numbers = {cell for row in each.rows if isinstance(cell := row.get(name), int | float)}
            needed = (-int(Decimal(spelled(number)).as_tuple().exponent) for number in numbers)
            is_length = any(h.name == name and h.unit in ("m", "ft") for h in each.headings)
            places[name] = max([places.get(name, 2 * is_length), *needed])
    return {name: f"{count}DP" for name, count in places.items()}


def _definitions(groups: list[Group], kinds: dict[str, str]) -> Group:
    found = group(
        "DICT",
        *(key("TYPE", "PA"), key("GRP"), key("HDNG"), Heading("STAT", "PA"), Heading("DTYP", "PT")),
        *(Heading("DESC"), Heading("UNIT", "PU"), Heading("PGRP")),
    )
    for each in groups:
        if each.meaning:
            found.add(TYPE="GROUP", GRP=each.name, DESC=each.meaning, PGRP="LOCA")
        for heading in (h for h in each.used() if h.meaning or each.meaning):
            found.add(
                TYPE="HEADING",
                GRP=each.name,
                HDNG=heading.name,
                STAT="KEY" if heading.is_key else "OTHER",
                DTYP=kinds.get(heading.name, heading.kind),
                DESC=heading.meaning or "Location identifier",
                UNIT=heading.unit,
            )
    return found


def _abbreviate(abbreviations: Group, groups: list[Group]) -> None:
    listed = {(row["ABBR_HDNG"], row["ABBR_CODE"]) for row in abbreviations.rows}
    for each in groups:
        for name in (heading.name for heading in each.headings if heading.kind == "PA"):
            cells = dict.fromkeys(str(row.get(name) or "") for row in each.rows)
            for code in (code for cell in cells for code in cell.split(JOINER)):
                if code and (name, code) not in listed:
                    listed.add((name, code))
                    meaning = _ABBREVIATIONS.get((name, code), code.strip() or "Blank")
                    abbreviations.add(HDNG=name, CODE=code, DESC=meaning)


def _lines(each: Group, kinds: dict[str, str]) -> Iterator[str]:
    headings = each.used()
    types = [kinds.get(heading.name, heading.kind) for heading in headings]
    rows = [
        ["GROUP", each.name],
        ["HEADING", *(heading.name for heading in headings)],
        ["UNIT", *(heading.unit for heading in headings)],
        ["TYPE", *types],
    ]
    for row in each.rows:
        rows.append(["DATA", *map(_text, (row.get(heading.name) for heading in headings), types)])
    for cells in rows:
        yield ",".join(f'"{cell}"' for cell in (c.replace('"', '""') for c in cells)) + "\r\n"


def _text(cell: Cell, kind: str) -> str:
    if cell is None or isinstance(cell, str):
        return escaped(cell or "")
    return f"{Decimal(spelled(cell)):.{kind[:-2]}f}" if kind.endswith("DP") else spelled(cell)
