"""A survey as a workbook."""

from collections.abc import Sequence
from dataclasses import astuple
from pathlib import Path

from geomodel.core.errors import InvalidOption
from geomodel.core.files import AnyPath, staged
from geomodel.core.report import Report
from geomodel.excavation.survey import NO_DESIGN_CHECK, Survey
from geomodel.tables.writing import Cell, Rows, write_workbook


def write_quantities(survey: Survey, path: AnyPath) -> None:
    """Write the soil, the members, the toes, the bonds and the warnings as sheets of an .xlsx."""
    if Path(path).suffix.lower() != ".xlsx":
        raise InvalidOption(f"{path}: the name of a workbook must end in .xlsx.")
    sheets = {
        "soil": _sheet("Stage|Floor depth (m)|Stratum|Volume (m³)", [*map(astuple, survey.soil)]),
        "members": _sheet(
            "Kind|Material|Group|Count|Length (m)|Volume (m³)|Mass (kg)",
            [*map(astuple, survey.quantities)],
        ),
        "toes": _sheet(
            "Member|Toe level (m)|Embedment (m)|Toe stratum", [astuple(t)[1:] for t in survey.toes]
        ),
        "bonds": _sheet(
            "Anchor|Stratum|Bonded length (m)",
            [
                (bond.name, unit, length)
                for bond in survey.bonds
                for unit, length in (bond.lengths_m | {"Outside the model": bond.outside_m}).items()
                if length
            ],
        ),
        "notes": _sheet(
            "About|Note",
            [("All", NO_DESIGN_CHECK), *((p.where, p.message) for p in survey.problems)],
        ),
    }
    with staged(Path(path)) as draft:
        write_workbook(draft, {name: each for name, each in sheets.items() if each[1]}, Report())


def _sheet(headings: str, rows: Sequence[Sequence[Cell]]) -> tuple[list[str], Rows]:
    names = headings.split("|")
    return names, [dict(zip(names, row, strict=True)) for row in rows]
