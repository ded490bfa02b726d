"""Tables that are laid out for the eye, put into plain columns."""

import re
from dataclasses import replace

from geomodel.boreholes.readers.fields import FIELDS
from geomodel.tables.headers import Heading
from geomodel.tables.table import Table

_RANGE = re.compile(r"(\d[\d.,]*|GL)\s*m?\s*(?:[-–—~]|to)\s*(\d[\d.,]*\s*m?)", re.I)
_OF_DEPTH = {"depth", "depthm", "depthrange", "depthinterval", "interval", "sampledepth"}
_OF_HOLES = (
    "id", "x", "y", "longitude", "latitude", "z", "depth", "inclination", "azimuth", "project",
    "client", "contractor", "logged_by", "start_date", "end_date", "seismic_zone", "method",
    "diameter", "water_strike", "water_depth",
)  # fmt: skip
# Over a log, these are as likely to be the place or a person as the hole.
_TOO_VAGUE = {"location", "name"}
_LABELS = {
    spelling: name
    for name in _OF_HOLES
    for spelling in FIELDS[name].spellings.split()
    if spelling not in _TOO_VAGUE
}


def with_ranges_split(table: Table) -> Table:
    """Turn a column of depths such as '1.5 - 3.0' into one of tops and one of bases."""
    for index, heading in enumerate(table.headings):
        if heading.key not in _OF_DEPTH:
            continue
        ranges = [_RANGE.fullmatch(cell) for cell in table.column(index)]
        if any(ranges):
            unit = f" ({heading.unit})" * bool(heading.unit)
            headings = list(table.headings)
            headings[index : index + 1] = [Heading.parse(end + unit) for end in ("From", "To")]
            rows = [
                [*row[:index], *(match.groups() if match else (row[index], "")), *row[index + 1 :]]
                for row, match in zip(table.rows, ranges, strict=True)
            ]
            return replace(table, headings=headings, rows=rows)
    return table


def header_block(table: Table) -> Table | None:
    """Return as one collar the labels and values over a hole's log, such as 'Easting: 4000'.

    Its first column is the hole's id, which is the name of the sheet unless a label gives it.
    """
    found: dict[str, tuple[Heading, str]] = {"id": (Heading.parse("id"), table.sheet)}
    for _, row in table.above:
        cells = [part for cell in row if cell for part in _parted(cell)]
        labels = [Heading.parse(cell.rstrip(": ")) for cell in cells]
        for label, cell, after in zip(labels, cells[1:], labels[1:], strict=False):
            name = _LABELS.get(label.key)
            if name and after.key not in _LABELS and _suits(name, cell):
                found[name] = label, cell
    headings, values = zip(*found.values(), strict=True)
    if not values[0]:
        return None
    line = table.above[0][0] if table.above else 1
    return replace(
        table, headings=[*headings], rows=[[*values]], lines=[line], sheet=str(values[0])
    )


def _suits(name: str, cell: str) -> bool:
    has_digit = any(map(str.isdigit, cell))
    return not cell.endswith(":") and (has_digit or FIELDS[name].kind == "text")


def _parted(cell: str) -> list[str]:
    label, _, value = cell.partition(": ")
    return [f"{label}:", value.strip()] if value else [cell]
