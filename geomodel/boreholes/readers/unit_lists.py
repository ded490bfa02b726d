"""A table of geological units."""

import re

from geomodel.boreholes.readers.drafts import Drafts
from geomodel.boreholes.records import Unit
from geomodel.tables.headers import Heading
from geomodel.tables.table import Table


def is_unit_list(headings: list[Heading]) -> bool:
    keys = {heading.key for heading in headings} - {""}
    return {"code"} < keys <= {"code", "name", "colour", "color", "kind", "parent"}


def add_unit_list(drafts: Drafts, table: Table) -> None:
    keys = [heading.key.replace("color", "colour") for heading in table.headings]
    for index, row in enumerate(table.rows):
        add_unit(drafts, dict(zip(keys, map(str, row), strict=True)), table.where(index))


def add_unit(drafts: Drafts, cells: dict[str, str], where: str) -> None:
    colour, kind = cells.get("colour", "").lower(), cells.get("kind", "").lower()
    if colour and not re.fullmatch(r"#[0-9a-f]{6}", colour):
        drafts.report.error(where, f"The colour '{colour}' was left out. Write it as #a0522d.")
        colour = ""
    if kind not in ("", "soil", "rock"):
        drafts.report.error(where, f"The kind '{kind}' was left out. Write soil or rock.")
    if code := cells["code"]:
        name, parent = cells.get("name", ""), cells.get("parent", "")
        drafts.units[code] = Unit(
            code,
            name,
            colour,
            "soil" if kind == "soil" else "rock" if kind == "rock" else "",
            parent,
        )
