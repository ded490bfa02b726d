"""Options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from geomodel.tables.numbers import DecimalMark


class Mark(StrEnum):
    POINT = "."
    COMMA = ","


def decimal_mark(mark: Mark | None) -> DecimalMark | None:
    return None if mark is None else "." if mark is Mark.POINT else ","


SHAPE_HELP = "Points as 'X,Y X,Y ...' in the model's system, or a GeoJSON file."

Model = Annotated[Path, Argument(help="A file that 'lithospan model' wrote, or geology in IFC.")]
Cell = Annotated[str | None, Option(metavar="WIDTH[,HEIGHT]", help="Of a voxel, in metres.")]
Outline = Annotated[str | None, Option(metavar="SHAPE", help=SHAPE_HELP)]
AsJson = Annotated[bool, Option("--json", help="Print the result as one JSON object.")]
Crs = Annotated[str | None, Option(help="The system of the coordinates, such as EPSG:27700.")]
At = Annotated[
    str | None,
    Option(
        metavar="LON,LAT,HEIGHT", help="Put the model's origin here; HEIGHT is above sea level."
    ),
]
Turn = Annotated[
    float | None,
    Option(metavar="DEGREES", help="With --at: from east to the model's x, counter-clockwise."),
]
Anchor = Annotated[
    str | None,
    Option(metavar="X,Y,Z", help="With --at: put this point of the model there, in metres."),
]
Columns = Annotated[
    list[str] | None,
    Option(metavar="HEADING=FIELD[:UNIT]", help="What a column is, as in 'Tiefe=base:cm'."),
]
LengthUnit = Annotated[str | None, Option(metavar="m|ft", help="Of lengths that state none.")]
SwapAxes = Annotated[bool, Option("--swap-axes", help="The file has the northing first.")]
Decimal = Annotated[Mark | None, Option(help="The decimal mark, if the file leaves it open.")]
Encoding = Annotated[str | None, Option(help="The text encoding, if it is not Unicode.")]
Timezone = Annotated[
    str | None, Option(metavar="ZONE", help="Of times that name none: Europe/Berlin, or +01:00.")
]
Rate = Annotated[
    float | None, Option(metavar="HZ", help="Readings a second, if the file has no times.")
]
DayFirst = Annotated[
    bool | None, Option("--day-first/--month-first", help="How to read a date such as 03/04/2026.")
]
