"""Rows whose cells have slipped out of their columns."""

import re
from dataclasses import replace

from geomodel.boreholes.readers.columns import Column
from geomodel.boreholes.readers.fields import FIELDS
from geomodel.core.report import Report, counted
from geomodel.tables.numbers import is_missing, is_number
from geomodel.tables.table import Table

# A number with a slip in it, or with its unit, still stands in the right column.
_NEARLY_NUMBER = re.compile(r"\W*\d[\W\d]*(m|cm|mm|ft)?(\s?(a?od|bgl))?|e?gl|surface", re.I)


def without_shifted_rows(table: Table, columns: list[Column], report: Report) -> Table:
    """Leave out each row that has text under a number, and would fit if it were moved along."""
    lengths = (column for column in columns if FIELDS[column.field].kind == "length")
    numeric = [column.index for column in lengths if not column.field.startswith("water_")]
    kept = []
    for index, row in enumerate(table.rows):
        if (shift := _shift(row, numeric)) is None:
            kept.append(index)
        else:
            side = "left" if shift > 0 else "right"
            report.error(
                table.where(index),
                f"The row's cells stand {counted(abs(shift), 'column')} too far to the {side}, so "
                f"it was left out: {', '.join(filter(None, row))[:80]}. Move them back.",
            )
    return replace(table, rows=[table.rows[n] for n in kept], lines=[table.lines[n] for n in kept])


def _shift(row: list[str], numeric: list[int]) -> int | None:
    if _fits(row, numeric):
        return None
    filled = [index for index, cell in enumerate(row) if cell]
    for shift in sorted(range(-filled[0], len(row) - filled[-1]), key=abs):
        moved = ([""] * shift + row if shift > 0 else row[-shift:] + [""] * -shift)[: len(row)]
        if _fits(moved, numeric) and sum(bool(moved[index]) for index in numeric) > 1:
            return shift
    return None


def _fits(row: list[str], numeric: list[int]) -> bool:
    cells = (row[index] for index in numeric)
    return all(is_missing(c) or is_number(c) or _NEARLY_NUMBER.fullmatch(c) for c in cells)
