"""Alignments from GeoJSON, a table of points, or IFC 4.3."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from geomodel.boreholes.readers.fields import FIELDS
from geomodel.boreholes.readers.lengths import metres_in, without_grid
from geomodel.core.arrays import Floats
from geomodel.core.crs import WGS84, crs_code, metres_per_unit, reproject
from geomodel.core.errors import MissingCrs, UnreadableFile, UnusableData
from geomodel.core.files import AnyPath, read_bytes
from geomodel.core.report import Problem, Report
from geomodel.core.typed_json import read_json
from geomodel.corridors.shapes import Alignment
from geomodel.ifc.step import holds_ifc
from geomodel.tables.delimited import read_table
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import is_missing, parse_number
from geomodel.tables.table import Table
from geomodel.tables.text import decode_text

_COLUMNS = {
    **{key: n for n in ("x", "y", "longitude", "latitude") for key in FIELDS[n].spellings.split()},
    **dict.fromkeys(("z", "level", "elevation", "elev", "rl", "height", "h"), "z"),
    **dict.fromkeys(("axislevel", "designlevel", "invertlevel", "raillevel", "roadlevel"), "z"),
    **dict.fromkeys(("chainage", "ch", "station", "sta", "stationing"), "chainage"),
}
_PAIRS = (("x", "y"), ("longitude", "latitude"))


def read_alignments(path: AnyPath, crs: str) -> tuple[list[Alignment], list[Problem]]:
    """Return those of a file in metres of `crs`, which is also that of a file that names none."""
    file, report = Path(path), Report()
    if holds_ifc(read_bytes(file, 1 << 16)):
        return [*_of_ifc(file, crs, report)], report.problems
    text = decode_text(read_bytes(file), file.name, report)
    if text.lstrip().startswith("{"):
        return _of_geojson(read_json(file), file, crs), []
    if (table := read_table(text, file.name, _is_header, report)) is None:
        raise UnusableData(
            f"{file.name}: this is no alignment. Give GeoJSON, IFC 4.3, or a table with the "
            "columns x, y and z."
        )
    return [_of_table(table, file.stem, crs, report)], report.problems


def _moved(points: Floats, source: str, crs: str) -> Floats:
    if source != crs and not crs:
        raise MissingCrs("The geology has no position, so no alignment on a map can meet it.")
    return reproject(points, source, crs)


def _of_ifc(file: Path, crs: str, report: Report) -> Iterator[Alignment]:
    from geomodel.ifc.alignments import read_axes

    axes, placement = read_axes(file, crs or None, report)
    for axis in axes:
        points = placement.to_map(np.nan_to_num(axis.points), (placement.crs and crs) or None)
        points[np.isnan(axis.points)] = np.nan
        yield Alignment(points, axis.name, axis.start)


def _of_geojson(found: Any, file: Path, crs: str) -> list[Alignment]:
    alignments = []
    try:
        stated = (found.get("crs") or {}).get("properties", {}).get("name")
        for feature in found.get("features", [found]):
            shape = feature.get("geometry", feature)
            if shape and shape["type"] in ("LineString", "MultiLineString"):
                names = {k.lower(): v for k, v in (feature.get("properties") or {}).items()}
                lines = shapely.line_merge(shapely.geometry.shape(shape), directed=True)
                for line in shapely.get_parts(
                    shapely.geometry.shape(shape) if shape["type"] == "LineString" else lines
                ):
                    points = shapely.get_coordinates(line, include_z=True)
                    is_small = np.abs(points[:, :2]).max() <= 180 and crs
                    source = crs_code(stated) if stated else WGS84 if is_small else crs
                    points = _moved(points * metres_per_unit(source), source, crs)
                    alignments.append(Alignment(points, str(names.get("name") or file.stem)))
    except (
        LookupError,
        TypeError,
        ValueError,
        AttributeError,
        shapely.errors.ShapelyError,
    ) as error:
        raise UnreadableFile(
            f"{file.name}: this is not GeoJSON ({error}). Save it as that."
        ) from None
    if not alignments:
        raise UnusableData(f"{file.name}: it has no line. Save the alignment as a LineString.")
    return alignments


def _is_header(headings: list[Heading], below: list[str]) -> bool:
    return any({*pair} <= {_COLUMNS.get(each.key) for each in headings} for pair in _PAIRS)


def _of_table(table: Table, name: str, crs: str, report: Report) -> Alignment:
    columns: dict[str, int] = {}
    for index, heading in enumerate(table.headings):
        if (field := _COLUMNS.get(heading.key)) and columns.setdefault(field, index) != index:
            raise UnusableData(f"{table.source}: two columns could be its {field}. Rename one.")
    is_grid = "x" in columns and "y" in columns
    unit = metres_per_unit(crs) if is_grid else 1.0
    x, y = (_numbers(table, columns, field, unit) for field in _PAIRS[not is_grid])
    levels = _numbers(table, columns, "z", unit) if "z" in columns else x * np.nan
    points = _moved(np.column_stack([x, y, levels]), crs if is_grid else WGS84, crs)
    if "chainage" not in columns:
        return Alignment(points, name)
    chainages = _numbers(table, columns, "chainage", unit)
    alignment = Alignment(
        points[np.argsort(chainages, kind="stable")], name, float(chainages.min())
    )
    if abs(np.ptp(chainages) - alignment.length) > 0.01 * alignment.length:
        lengths = f"{np.ptp(chainages):,.1f} m, but its points {alignment.length:,.1f} m"
        report.warn(table.source, f"Its chainages run over {lengths}. The points count.")
    return alignment


def _numbers(table: Table, columns: dict[str, int], field: str, unit: float) -> Floats:
    heading, values = table.headings[columns[field]], []
    mark, stated = (
        table.decimal_mark(columns[field], [*columns.values()]),
        without_grid(heading.unit),
    )
    if stated and field not in _PAIRS[1]:
        unit = 1000.0 if stated == "km" else metres_in(stated, heading.text, table.source)
    for row, cell in enumerate(table.column(columns[field])):
        # A chainage is often written as 1+250, or in feet as 12+50.
        text = cell.replace("+", "") if field == "chainage" else cell
        if (value := parse_number(text, mark)) is None:
            fault = "is empty" if is_missing(cell) else f"has '{cell}', which is no number"
            raise UnusableData(f"{table.where(row)}: '{heading.text}' {fault}. Correct that.")
        values.append(value * unit)
    return np.array(values)
