"""The layers of a GeoPackage, as tables."""

import re
import sqlite3
import warnings
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import shapely

from geomodel.boreholes.readers.fields import FIELDS
from geomodel.core.errors import UnreadableFile
from geomodel.tables.headers import Heading
from geomodel.tables.table import Table
from geomodel.tables.workbooks import cell_text

_LINK = re.compile(
    r"Virtual(OGR|Text|Shape|Dbf|XL|GeoJSON|Postgres)|ogr_(datasource|layer|geocode)|gdal_get|"
    r"FromFile|XB_Load",
    re.I,
)


def is_geopackage(start: bytes) -> bool:
    return start.startswith(b"SQLite format 3") and start[68:70] == b"GP"


def has_holes(start: bytes) -> bool:
    """Whether its schema, which is near its start, has a table of intervals or of collars."""
    spelled = {name: set(FIELDS[name].spellings.split()) for name in ("top", "base", "id", "z")}
    spelled["id"] -= {"id", "name", "location"}
    for table in re.findall(rb'CREATE TABLE "[^\0]*?\((.*?)(?=CREATE |\0|\Z)', start, re.S):
        names = re.findall(r'"([^"]+)"', table.decode(errors="ignore"))
        has = {n for n, keys in spelled.items() if any(Heading.parse(c).key in keys for c in names)}
        if has >= {"top", "base"} or has >= {"id", "z"}:
            return True
    return False


def refuse_links(path: Path, source: str) -> None:
    """SpatiaLite's virtual tables and its functions can open other files, and GDAL has them."""
    address = f"{path.resolve().as_uri()}?immutable=1"
    try:
        with closing(sqlite3.connect(address, uri=True)) as database:
            schema = database.execute("SELECT name, sql FROM sqlite_master WHERE rootpage = 0")
            links = [name for name, sql in schema if _LINK.search(str(sql))]
    except sqlite3.Error as error:
        raise UnreadableFile(f"{source}: it cannot be read ({error}). Export it again.") from None
    if links:
        raise UnreadableFile(
            f"{source}: its table '{links[0]}' points to another file. Export it anew."
        )


def read_layers(path: Path) -> Iterator[Table]:
    """A layer of points gets the columns x, y and crs, unless it has its own."""
    import pyogrio

    refuse_links(path, path.name)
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
