"""Which column of a table is which, and in what unit."""

import re
from collections.abc import Mapping
from typing import Literal

from geomodel.core.errors import UnusableData
from geomodel.tables.headers import Heading

Field = Literal[
    "id", "x", "y", "longitude", "latitude", "z", "depth", "inclination", "azimuth",
    "top", "base", "unit", "description",
]  # fmt: skip
Columns = dict[Field, int]

# Each field's names, best first, as `Heading.key` spells them.
_TABLE_NAMES: dict[Field, str] = {
    "id": "id holeid boreholeid bhid locaid borehole hole bh boreholeno holeno bhno boreholename "
    "holename locationid location pointid boring boringid wellid well name",
    "x": "x easting eastings east e xcollar collarx xcoord xcoordinate locanate holenate",
    "y": "y northing northings north n ycollar collary ycoord ycoordinate locanatn holenatn",
    "longitude": "longitude lon long lng",
    "latitude": "latitude lat",
    "z": "z groundlevel gl groundelevation elevation elev level rl zcollar collarz collarlevel "
    "collarelevation surfacelevel locagl holegl",
    "depth": "depth finaldepth totaldepth holedepth maxdepth eoh locafdep holefdep",
    "inclination": "inclination dip",
    "azimuth": "azimuth az bearing",
    "top": "top from depthfrom fromdepth topdepth depthtop geoltop",
    "base": "base to depthto todepth basedepth depthbase bottom bottomdepth depthbottom geolbase",
    "unit": "unit geolgeol geologycode geology stratum strata formation lithology litho "
    "soiltype material layer uscs code",
    "description": "description desc geoldesc",
}
_AGS_NAMES: dict[Field, str] = {
    "id": "locaid holeid",
    "x": "locanate holenate",
    "y": "locanatn holenatn",
    "z": "locagl holegl",
    "depth": "locafdep holefdep",
    "inclination": "holeincl hornincl",
    "azimuth": "holeornt hornornt",
    "top": "geoltop",
    "base": "geolbase",
    "unit": "geolgeol",
    "description": "geoldesc",
}

_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "usft": 1200 / 3937}
_UNIT_SPELLINGS = {
    "usft": r"us(survey)?f(ee|oo)?t|ftus",
    "ft": r"(ft|feet|foot)(bgs|bgl|a?msl|asl)?",
    "mm": r"mm",
    "cm": r"cm",
    "m": r"m|met(re|er)s?|m?(bgl|bgs|a?od[nm]?|pd|a?sl|a?msl|ahd|nap|nhn|cd|rl)",
}
_UNIT_SUFFIX = re.compile(r"(?P<name>.+?)[\s_/,]+(?P<unit>m|mm|cm|ft|feet|usft)", re.I)


def table_columns(headings: list[Heading]) -> Columns:
    return _match([_split_unit(heading) for heading in headings], _TABLE_NAMES)


def ags_columns(headings: list[Heading]) -> Columns:
    return _match(headings, _AGS_NAMES)


def has_positions(columns: Columns) -> bool:
    return {"x", "y"} <= columns.keys() or {"longitude", "latitude"} <= columns.keys()


def has_intervals(columns: Columns) -> bool:
    return {"top", "base"} <= columns.keys()


def is_borehole_header(headings: list[Heading], below: list[str]) -> bool:
    columns = table_columns(headings)
    return "id" in columns and (has_positions(columns) or has_intervals(columns))


def metres_per_column_unit(heading: Heading, source: str) -> float | None:
    """Return the length of the unit that a heading states, or None if it states none."""
    unit = _split_unit(heading).unit
    if not unit:
        return None
    for name, pattern in _UNIT_SPELLINGS.items():
        if re.fullmatch(pattern, re.sub(r"[\W_]", "", unit.lower())):
            return _METRES[name]
    raise UnusableData(
        f"{source}: '{unit}' in column '{heading.text}' is not a length unit that is known here. "
        "Use m, cm, mm or ft."
    )


def _split_unit(heading: Heading) -> Heading:
    match = None if heading.unit else _UNIT_SUFFIX.fullmatch(heading.name)
    return Heading(heading.text, match["name"], match["unit"]) if match else heading


def _match(headings: list[Heading], names: Mapping[Field, str]) -> Columns:
    keys = [heading.key for heading in headings]
    columns: Columns = {}
    for field, spellings in names.items():
        found = next((name for name in spellings.split() if name in keys), None)
        if found:
            columns[field] = keys.index(found)
    return columns
