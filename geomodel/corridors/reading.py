"""Alignments from GeoJSON, a table of points, or IFC 4.3."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from geomodel.boreholes.readers.fields import FIELDS
from geomodel.boreholes.readers.lengths import metres_in, without_grid
from geomodel.core.arrays import Floats
from geomodel.core.crs import (
    WGS84,
    crs_code,
    crs_label,
    is_geographic,
    metres_per_unit,
    reproject,
    within_area,
)
from geomodel.core.errors import AmbiguousNumbers, MissingCrs, UnreadableFile, UnusableData
from geomodel.core.files import AnyPath, read_bytes
from geomodel.core.report import Problem, Report
from geomodel.core.typed_json import read_json
from geomodel.corridors.shapes import Alignment
from geomodel.ifc.step import holds_ifc
from geomodel.tables.delimited import read_table
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import DecimalMark, is_missing, parse_number
from geomodel.tables.table import Table
from geomodel.tables.text import decode_text

_COLUMNS = {
    **{key: n for n in ("x", "y", "longitude", "latitude") for key in FIELDS[n].spellings.split()},
    **dict.fromkeys(("z", "level", "elevation", "elev", "rl", "height", "h"), "z"),
    **dict.fromkeys(("axislevel", "designlevel", "invertlevel", "raillevel", "roadlevel"), "z"),
    **dict.fromkeys(("chainage", "ch", "station", "sta", "stationing"), "chainage"),
}
_PAIRS = (("x", "y"), ("longitude", "latitude"))
_NAMES = ("alignment", "alignmentname", "route", "track", "line", "string", "name")
_POST = re.compile(r"(?:[A-Z]{0,3}\.?\s*)(-?)(\d+)\s*\+\s*(\d+)([.,]\d*)?", re.I)
_SHARPEST_BEND_DEG = 120


def read_alignments(path: AnyPath, crs: str) -> tuple[list[Alignment], list[Problem]]:
    """Return those of a file in metres of `crs`, which is also that of a file that names none."""
    file, report = Path(path), Report()
    found = [*_of_file(file, crs, report)]
    uses, seen = Counter(each.name for each in found), Counter[str]()
    for number, each in enumerate(found):
        if uses[each.name] > 1:
            seen[each.name] += 1
            found[number] = replace(each, name=f"{each.name} ({seen[each.name]})")
        _check(found[number], report)
    return found, report.problems


def _of_file(file: Path, crs: str, report: Report) -> Iterator[Alignment]:
    if holds_ifc(read_bytes(file, 1 << 16)):
        return _of_ifc(file, crs, report)
    text = decode_text(read_bytes(file), file.name, report)
    if text.lstrip().startswith("{"):
        return _of_geojson(read_json(file), file, crs)
    if (table := read_table(text, file.name, _is_header, report)) is None:
        raise UnusableData(
            f"{file.name}: this is no alignment. Give GeoJSON, IFC 4.3, or a table with the "
            "columns x, y and z."
        )
    return (_of_table(rows, name, crs, report) for name, rows in _by_name(table, file.stem))


def _check(alignment: Alignment, report: Report) -> None:
    steps = np.diff(alignment.points[:, :2], axis=0)
    turns = np.abs(np.diff(np.unwrap(np.arctan2(steps[:, 1], steps[:, 0]))))
    if (is_sharp := turns > np.radians(_SHARPEST_BEND_DEG)).any():
        words = f"It doubles back {alignment.distances[is_sharp.argmax() + 1]:,.1f} m along."
        report.warn(alignment.name, f"{words} Check that its points are of one way, in order.")
    if not alignment.points[:, 2].any():
        report.warn(alignment.name, "Its levels are all 0, as those of a plan are. Check them.")


def _placed(points: Floats, source: str, crs: str, where: str) -> Floats:
    if source != crs and not crs:
        raise MissingCrs("The geology has no position, so no alignment on a map can meet it.")
    if source != crs and is_geographic(source) and not within_area(points, crs).all():
        raise UnusableData(
            f"{where}: as degrees, this lies outside the area of {crs_label(crs)}. Check which is "
            "the longitude and which the latitude, or give eastings and northings."
        )
    return reproject(points, source, crs)


def _of_ifc(file: Path, crs: str, report: Report) -> Iterator[Alignment]:
    from geomodel.ifc.alignments import read_axes

    axes, placement = read_axes(file, crs or None, report)
    for axis in axes:
        points = placement.to_map(np.nan_to_num(axis.points), (placement.crs and crs) or None)
        points[np.isnan(axis.points)] = np.nan
        yield Alignment(points, axis.name, axis.start)


def _of_geojson(found: Any, file: Path, crs: str) -> Iterator[Alignment]:
    """Lines of one name are joined where they meet, as CAD draws each straight and arc alone."""
    named = defaultdict(list)
    try:
        system = (found.get("crs") or {}).get("properties", {})
        stated = system.get("name") or system.get("code")
        for name, line in _lines(found, file.stem):
            named[name].append(line)
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise UnreadableFile(
            f"{file.name}: this is not GeoJSON ({error}). Save it as that."
        ) from None
    if not named:
        raise UnusableData(f"{file.name}: it has no line. Save the alignment as a LineString.")
    stated = crs_code(str(stated)) if stated else None
    for name, lines in named.items():
        for points in _joined(lines):
            is_degrees = not stated and crs and np.abs(points[:, :2]).max() <= 180
            source = WGS84 if is_degrees else stated or crs
            yield Alignment(_placed(points * metres_per_unit(source), source, crs, file.name), name)


def _lines(found: Any, name: str) -> Iterator[tuple[str, Floats]]:
    """Yield x, y and level of each that has a length. A fourth number is a measure."""
    names = {key.lower(): value for key, value in (found.get("properties") or {}).items()}
    name = str(names.get("name") or name)
    for inner in (*found.get("features", ()), *found.get("geometries", ()), found.get("geometry")):
        yield from _lines(inner, name) if inner else ()
    if (kind := found.get("type")) in ("LineString", "MultiLineString"):
        for line in [found["coordinates"]] if kind == "LineString" else found["coordinates"]:
            points = np.array([[x, y, [*more, None][0]] for x, y, *more in line], dtype=np.float64)
            if len(points) and not np.isfinite(points[:, :2]).all():
                raise ValueError("a point lacks its x or its y")
            if len(points) and np.ptp(points[:, :2], axis=0).any():
                yield name, points


def _joined(lines: list[Floats]) -> Iterator[Floats]:
    """Each whole runs the way of the first of its pieces."""
    if len(lines) == 1:
        yield lines[0]
        return
    firsts = {tuple(line[:2, :2].ravel()): -number for number, line in enumerate(lines)}
    wholes = shapely.line_merge(shapely.multilinestrings([*map(shapely.LineString, lines)]))
    for whole in shapely.get_parts(wholes):
        points = shapely.get_coordinates(whole, include_z=True)
        yield max(
            (points, points[::-1]),
            key=lambda way: max(
                firsts.get(tuple(step), -np.inf) for step in np.hstack([way[:-1, :2], way[1:, :2]])
            ),
        )


def _is_header(headings: list[Heading], below: list[str]) -> bool:
    return any({*pair} <= {_COLUMNS.get(each.key) for each in headings} for pair in _PAIRS)


def _by_name(table: Table, name: str) -> Iterator[tuple[str, Table]]:
    """A column names alignments, and not points, if each of its names has one run of rows."""
    keys, groups = [each.key for each in table.headings], {name: [*range(len(table.rows))]}
    for key in (key for key in reversed(_NAMES) if key in keys):
        named = defaultdict(list)
        for row, cell in enumerate(table.column(keys.index(key))):
            named[cell.strip()].append(row)
        if all(text and 0 < rows[-1] - rows[0] < len(rows) for text, rows in named.items()):
            groups = named
    for own, rows in groups.items():
        lines = [table.lines[row] for row in rows]
        yield own, replace(table, rows=[table.rows[row] for row in rows], lines=lines)


def _of_table(table: Table, name: str, crs: str, report: Report) -> Alignment:
    columns: dict[str, int] = {}
    for index, heading in enumerate(table.headings):
        field, cells = _COLUMNS.get(heading.key), table.column(index)
        if field in ("z", "chainage") and all(map(is_missing, cells)):
            continue
        if field and columns.setdefault(field, index) != index:
            raise UnusableData(f"{table.source}: two columns could be its {field}. Rename one.")
    is_grid = "x" in columns and "y" in columns
    plan = np.column_stack([_numbers(table, columns, field, 1) for field in _PAIRS[not is_grid]])
    # A GIS calls its columns X and Y, whatever their unit.
    is_degrees = not is_grid or (crs and np.abs(plan).max() <= 180 and np.ptp(plan, 0).max() < 1)
    unit = 1.0 if is_degrees else metres_per_unit(crs)
    if unit != 1:
        plan = np.column_stack([_numbers(table, columns, field, unit) for field in "xy"])
    levels = _numbers(table, columns, "z", unit) if "z" in columns else plan[:, 0] * np.nan
    source = WGS84 if is_degrees else crs
    points = _placed(np.column_stack([plan, levels]), source, crs, table.source)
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
    heading, cells = table.headings[columns[field]], table.column(columns[field])
    mark, stated = _mark(table, columns, field), without_grid(heading.unit)
    if stated and field not in _PAIRS[1]:
        unit = 1000.0 if stated.lower() == "km" else metres_in(stated, heading.text, table.source)
    # A chainage is often written as K1+250, or in feet as 12+50.
    posts = [_POST.fullmatch(cell.strip()) if field == "chainage" else None for cell in cells]
    post_size = 1000 if any(post and len(post[3]) > 2 for post in posts) else 100
    values = []
    for row, (cell, post) in enumerate(zip(cells, posts, strict=True)):
        if post:
            past = float(post[3] + (post[4] or "").replace(",", "."))
            size = 1.0 if unit == 1000 else unit
            values.append((float(post[2]) * post_size + past) * (-size if post[1] else size))
        elif (value := parse_number(cell, mark)) is None:
            fault = "is empty" if is_missing(cell) else f"has '{cell}', which is no number"
            raise UnusableData(f"{table.where(row)}: '{heading.text}' {fault}. Correct that.")
        else:
            values.append(value * unit)
    return np.array(values)


def _mark(table: Table, columns: dict[str, int], field: str) -> DecimalMark:
    try:
        return table.decimal_mark(columns[field], [*columns.values()])
    except AmbiguousNumbers as error:
        doubt = str(error).rpartition(" Say which")[0]
        raise AmbiguousNumbers(f"{doubt} Write a decimal point, and no thousands mark.") from None
