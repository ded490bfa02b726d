"""The layers of GeoJSON, a GeoPackage or zipped shapefiles, in their own coordinates."""

import json
import re
import sqlite3
import tempfile
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO, Any

import numpy as np
import shapely

from geomodel.boreholes.readers.geopackage import has_holes, refuse_links
from geomodel.core.archives import MOST_UNPACKED_BYTES, check_archive
from geomodel.core.arrays import Floats, Ints
from geomodel.core.crs import WGS84
from geomodel.core.errors import UnreadableFile, WrongKindOfFile
from geomodel.core.files import read_bytes
from geomodel.core.report import Report
from geomodel.tables.text import decode_text

_GEOPACKAGE, _SHP, _ZIP = b"SQLite format 3\0", b"\0\0\x27\x0a", b"PK\3\4"
_GEOJSON = re.compile(r'\s*\{.*?"(features|coordinates|geometries)"\s*:', re.S)
_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
# In the header of a .dbf: none, and "that of the computer that wrote it".
_NO_CODE_PAGE = (b"\0", b"\x57")
_SCHEMA_BYTES = 8 << 20
MOST_FEATURES = 50_000


@dataclass(frozen=True, slots=True)
class Layer:
    """A shape is None where a feature has none, or one that cannot be read."""

    name: str
    crs: str | None
    shapes: list[shapely.Geometry | None]
    values: list[dict[str, Any]]


def holds_vectors(file: IO[bytes]) -> bool:
    start = file.read(1 << 16)
    if start.startswith(_ZIP):
        try:
            return bool(_shapefiles(zipfile.ZipFile(file)))
        except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
            return False
    if start.startswith(_GEOPACKAGE):
        return not has_holes(start + file.read(_SCHEMA_BYTES))
    text = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")
    return start.startswith(_SHP) or bool(_GEOJSON.match(text))


def read_layers(path: Path, report: Report) -> Iterator[Layer]:
    start = read_bytes(path, 100)
    if start.startswith(_SHP):
        raise WrongKindOfFile(f"{path.name}: zip it with its .shx, .dbf and .prj, and send that.")
    if start.startswith(_GEOPACKAGE):
        with tempfile.TemporaryDirectory() as scratch:
            (link := Path(scratch, "file.gpkg")).symlink_to(path.resolve())
            refuse_links(link, path.name)
            _tell_of_rasters(link, path.name, report)
            yield from _through_gdal(link, path.name, report)
    elif start.startswith(_ZIP):
        yield from _of_zip(path, report)
    else:
        yield _of_geojson(path, report)


def _tell_of_rasters(path: Path, where: str, report: Report) -> None:
    """GDAL passes over a GeoPackage's rasters in silence, and calls one of only those unknown."""
    try:
        with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
            kinds = dict(database.execute("SELECT table_name, data_type FROM gpkg_contents"))
    except sqlite3.Error:
        return
    rasters = [name for name, kind in kinds.items() if kind in ("tiles", "2d-gridded-coverage")]
    if rasters and len(rasters) == len(kinds):
        raise WrongKindOfFile(f"{where}: it holds only rasters. Save each as a GeoTIFF.")
    for name in rasters:
        report.warn(where, f"The raster '{name}' is left out. Send it as a GeoTIFF.")


def _shapefiles(archive: zipfile.ZipFile) -> list[str]:
    """Return their names without the ending. A Mac adds a hidden twin of each file."""
    names = (name for name in archive.namelist() if not PurePosixPath(name).name.startswith("._"))
    return [name[:-4] for name in names if name.lower().endswith(".shp")]


def _of_zip(path: Path, report: Report) -> Iterator[Layer]:
    """Only a true shapefile reaches GDAL, some of whose formats name other files and hosts."""
    try:
        with zipfile.ZipFile(path) as archive:
            check_archive(archive, path.name, MOST_UNPACKED_BYTES)
            members = {each.filename.lower(): each for each in archive.infolist()}
            for stem in _shapefiles(archive):
                parts = {e: m for e in _SHAPEFILE_PARTS if (m := members.get(stem.lower() + e))}
                name = PurePosixPath(stem).name
                where = f"{path.name}, {name}.shp"
                if ".shx" not in parts or not archive.open(parts[".shp"]).read(4) == _SHP:
                    raise UnreadableFile(
                        f"{where}: it is damaged, or lacks its .shx. Zip it again."
                    )
                if ".dbf" not in parts:
                    report.warn(where, "Its .dbf is not in the zip, so it has no attributes.")
                with tempfile.TemporaryDirectory() as scratch:
                    for ending, member in parts.items():
                        Path(scratch, f"layer{ending}").write_bytes(archive.read(member))
                    if ".dbf" in parts and ".cpg" not in parts:
                        _name_encoding(Path(scratch, "layer.dbf"), where, report)
                    yield from _through_gdal(Path(scratch, "layer.shp"), where, report, name)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError) as error:
        raise UnreadableFile(
            f"{path.name}: it cannot be unpacked ({error}). Zip it again."
        ) from None


def _name_encoding(dbf: Path, where: str, report: Report) -> None:
    """Write the missing .cpg. GDAL would take Latin-1, which garbles UTF-8 and has no € or dash."""
    content = dbf.read_bytes()
    records = content[int.from_bytes(content[8:10], "little") :]
    if records.isascii() or content[29:30] not in _NO_CODE_PAGE:
        return
    try:
        records.decode(encoding := "UTF-8")
    except UnicodeError:
        encoding = "CP1252"
        report.warn(where, "It has no .cpg, so its text was read as Western European.")
    dbf.with_suffix(".cpg").write_text(encoding)


def _through_gdal(path: Path, where: str, report: Report, name: str = "") -> Iterator[Layer]:
    import pyogrio
    from pyogrio.errors import DataLayerError, DataSourceError

    try:
        with warnings.catch_warnings(action="ignore"):
            for layer, kind in pyogrio.list_layers(path):
                if kind is None:
                    report.info(where, f"The table '{layer}' has no shapes, and is left out.")
                    continue
                about, ids, shapes, columns = pyogrio.raw.read(
                    path,
                    layer,
                    force_2d=True,
                    max_features=MOST_FEATURES + 1,
                    datetime_as_string=True,
                    return_fids=True,
                )
                values = (
                    _cells(path, layer, ids, *each)
                    for each in zip(about["fields"], about["dtypes"], columns, strict=True)
                )
                cells = [
                    dict(zip(about["fields"], row, strict=True))
                    for row in zip(*values, strict=True)
                ]
                crs = None if "undefined" in (about["crs"] or "")[:40].lower() else about["crs"]
                read = [*shapely.from_wkb(shapes, on_invalid="ignore")]
                yield Layer(name or layer, crs, read, cells or [dict[str, Any]() for _ in read])
    except (DataSourceError, DataLayerError, UnicodeError) as error:
        cause = str(error).replace(str(path), where).partition(";")[0]
        raise UnreadableFile(f"{where}: it cannot be read ({cause}). Save it again.") from None


def _cells(path: Path, layer: str, ids: Ints, field: str, kind: str, column: Any) -> list[Any]:
    """Whole numbers and flags arrive as floats if one is missing, which rounds a long id."""
    import pyogrio

    if column.dtype.kind != "f" or not kind.startswith(("int", "bool")):
        return [*column.tolist()]
    cells, is_given = np.full(len(column), None), ~np.isnan(column)
    if (np.abs(column) >= 2.0**53).any():
        asked = {"columns": [field], "fids": ids[is_given], "read_geometry": False}
        cells[is_given] = pyogrio.raw.read(path, layer, **asked)[3][0]
    else:
        cells[is_given] = column[is_given].astype(kind)
    return [*cells.tolist()]


def _of_geojson(path: Path, report: Report) -> Layer:
    try:
        found = json.loads(decode_text(read_bytes(path), path.name, report))
        if "type" not in found and "geometryType" in found:
            raise WrongKindOfFile(f"{path.name}: this is Esri's JSON. Export it as GeoJSON.")
        single = found if found["type"] == "Feature" else {"geometry": found}
        features = found["features"] if found["type"] == "FeatureCollection" else [single]
        system = (found.get("crs") or {}).get("properties", {})
        stated = system.get("name") or system.get("code")
        shapes = [_shape(each.get("geometry")) for each in features]
        values = [dict(each.get("properties") or {}) for each in features]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise UnreadableFile(
            f"{path.name}: this is not GeoJSON ({cause}). Save it again."
        ) from None
    # Degrees are the format's own, but some write eastings and do not say so.
    if not stated and are_degrees(shapely.get_coordinates(shapes)):
        stated = WGS84
    return Layer(path.stem, str(stated) if stated else None, shapes, values)


def are_degrees(points: Floats) -> bool:
    """Whether they could be longitudes and latitudes."""
    return not (np.abs(points) > [360, 90]).any()


def _shape(geometry: Any) -> shapely.Geometry | None:
    try:
        return shapely.geometry.shape(_flat(geometry))
    except (ValueError, LookupError, TypeError, AttributeError, shapely.errors.ShapelyError):
        return None


def _flat(value: Any) -> Any:
    """Drop levels and measures, which need not be on every point."""
    if isinstance(value, dict):
        return {key: _flat(each) for key, each in value.items()}
    if isinstance(value, list):
        return value[:2] if value and isinstance(value[0], int | float) else [*map(_flat, value)]
    return value
