"""The layers of a GeoPackage, as tables."""

import warnings
from collections.abc import Iterator
from pathlib import Path

import shapely

from geomodel.core.errors import UnreadableFile
from geomodel.tables.headers import Heading
from geomodel.tables.table import Table
from geomodel.tables.workbooks import cell_text


def is_geopackage(start: bytes) -> bool:
    return start.startswith(b"SQLite format 3") and start[68:70] == b"GP"


def read_layers(path: Path) -> Iterator[Table]:
    """A layer of points gets the columns x, y and crs, unless it has its own."""
    import pyogrio

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            layers = [(n, pyogrio.raw.read(path, layer=n)) for n, _ in pyogrio.list_layers(path)]
    except RuntimeError as error:
        raise UnreadableFile(f"{path.name}: the GeoPackage is damaged ({error}).") from None
    for name, (about, _, shapes, arrays) in layers:
        columns = {
            field: each.tolist() for field, each in zip(about["fields"], arrays, strict=True)
        }
        named = {Heading.parse(field).key for field in columns}
        if str(about["geometry_type"]).startswith("Point") and not named & {"x", "longitude"}:
            points = shapely.from_wkb(shapes)
            columns |= {"x": shapely.get_x(points).tolist(), "y": shapely.get_y(points).tolist()}
            columns["crs"] = [about["crs"]] * len(points)
        rows = [[*map(cell_text, row)] for row in zip(*columns.values(), strict=True)]
        headings, lines = [*map(Heading.parse, columns)], [*range(1, len(rows) + 1)]
        yield Table(f"{path.name}, layer '{name}'", headings, rows, lines, "")
