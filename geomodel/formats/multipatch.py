"""Esri multipatch shapefiles: a feature for each element, and its properties in related tables."""

import re
import struct
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np
import shapely
from pyproj.enums import WktVersion

from geomodel.core.arrays import Floats, Ints
from geomodel.core.crs import horizontal_crs, metres_per_unit
from geomodel.core.errors import LimitExceeded
from geomodel.core.facets import facets_of
from geomodel.core.mesh import Mesh
from geomodel.core.report import Report
from geomodel.core.scene import Element, Scene
from geomodel.formats import records
from geomodel.formats.dbase import MOST_NAME_LETTERS, MOST_TEXT_BYTES, write_dbf
from geomodel.formats.options import Options

_MULTIPATCH, _TRIANGLE_FAN, _OUTER_RING, _INNER_RING = 31, 1, 2, 3
_HEADER_BYTES, _MOST_FILE_BYTES = 100, 2 << 30
_LAYER_FILES = r"\.(shp|shx|dbf|cpg|prj|qix|sbn|sbx)"
_TABLE_FILES = rf"_({records.PROPERTIES}\d*|{records.LOOKUP})\.(dbf|cpg)"


class _Patches(NamedTuple):
    """Where each part starts among the points, and its type."""

    points: Floats
    starts: Ints
    kinds: Ints


def write_shapefile(scene: Scene, path: Path, options: Options, report: Report) -> None:
    """Write a .shp with its .shx, .dbf, .cpg and, if the scene has a position, .prj."""
    for name, elements in records.layers_of(scene, options.by_class).items():
        layer = path.with_stem(f"{path.stem}_{name}") if name else path
        _write_shapes(layer, _patches(scene, elements, options.crs))
        write_dbf(layer.with_suffix(".dbf"), records.feature_table(scene, elements), report)
        if options.crs:
            wkt = horizontal_crs(options.crs).to_wkt(WktVersion.WKT1_ESRI)
            layer.with_suffix(".prj").write_text(wkt, encoding="utf-8")
    for name, table in records.property_tables(scene, MOST_NAME_LETTERS, MOST_TEXT_BYTES):
        write_dbf(path.with_name(f"{path.stem}_{name}.dbf"), table, report)


def earlier_shapefiles(path: Path, options: Options) -> Iterable[Path]:
    """Other programs would take an old index, projection or table to describe the new shapes."""
    layer = r"_Ifc\w+" if options.by_class else ""
    ours = re.compile(f"{re.escape(path.stem)}({layer}{_LAYER_FILES}|{_TABLE_FILES})")
    return (file for file in path.parent.glob("*.???") if ours.fullmatch(file.name))


def shapefile_bytes(scene: Scene) -> int:
    """Return the size that its .shp would have."""
    return _HEADER_BYTES + sum(8 + len(_record(e)) for e in _patches(scene, scene.elements, None))


def clockwise_corners(
    scene: Scene, elements: Sequence[Element], crs: str | None
) -> Iterator[Floats]:
    """Yield each element's corners, three rows per triangle, in the CRS's own unit."""
    for mesh, points in _clockwise(scene, elements, crs):
        yield points[mesh.faces.ravel()]


def _clockwise(
    scene: Scene, elements: Sequence[Element], crs: str | None
) -> Iterator[tuple[Mesh, Floats]]:
    unit = metres_per_unit(crs) if crs else 1.0
    for element in elements:
        mesh = element.mesh
        # Parts that close only together must have the very same coordinates along their seams.
        mesh = mesh if mesh.is_closed else mesh.welded()
        # Multipatch faces are clockwise from outside; ours are counter-clockwise.
        yield mesh.flipped(), scene.placement.to_map(mesh.vertices, crs) / unit


def _patches(scene: Scene, elements: Sequence[Element], crs: str | None) -> Iterator[_Patches]:
    """The simple levels have large flat faces, which take less room as rings."""
    for mesh, points in _clockwise(scene, elements, crs):
        if scene.level == 4:
            starts = np.arange(0, mesh.faces.size, 3)
            yield _Patches(points[mesh.faces.ravel()], starts, np.full(len(starts), _TRIANGLE_FAN))
            continue
        parts = [
            (ring, _TRIANGLE_FAN)
            if len(facet.faces) == 1
            else ([*ring, ring[0]], _INNER_RING if number else _OUTER_RING)
            for facet in facets_of(mesh)
            for number, ring in enumerate(facet.rings)
        ]
        rings, kinds = zip(*parts, strict=True)
        starts = np.cumsum([0, *map(len, rings[:-1])])
        yield _Patches(points[np.concatenate(rings)], starts, np.array(kinds))


def read_shapes(
    file: IO[bytes], is_wanted: Callable[[int, shapely.Polygon], bool]
) -> Iterator[Floats]:
    """Yield the corners of features, by their number and their box, from a .shp that we wrote."""
    file.read(_HEADER_BYTES)
    while heading := file.read(8):
        number, words = struct.unpack(">2i", heading)
        _, *box, parts, count = struct.unpack_from("<i4d2i", record := file.read(2 * words))
        if is_wanted(number - 1, shapely.box(*box)):
            numbers = np.frombuffer(record, "<f8", offset=44 + 8 * parts)
            yield np.column_stack([numbers[: 2 * count].reshape(-1, 2), numbers[-count:]])


def _write_shapes(path: Path, shapes: Iterable[_Patches]) -> None:
    """Write the .shp and .shx from arrays. pyshp packs each point in Python and adds measures."""
    index, corners = [], []
    with path.open("wb") as file:
        file.seek(_HEADER_BYTES)
        for number, shape in enumerate(shapes, start=1):
            corners += [shape.points.min(axis=0), shape.points.max(axis=0)]
            record = _record(shape)
            index.append((file.tell() // 2, len(record) // 2))
            file.write(struct.pack(">2i", number, len(record) // 2) + record)
            if file.tell() > _MOST_FILE_BYTES:
                raise LimitExceeded(
                    f"{path.name}: the shapes take more than the 2 GB that a shapefile holds. "
                    "Write a geodatabase (.gdb), or a layer for each class."
                )
        low, high, length = np.min(corners, axis=0), np.max(corners, axis=0), file.tell()
        file.seek(0)
        file.write(_header(length, low, high))
    entries = np.array(index, dtype=">i4").tobytes()
    path.with_suffix(".shx").write_bytes(_header(_HEADER_BYTES + len(entries), low, high) + entries)


def _header(size: int, low: Floats, high: Floats) -> bytes:
    box = (*low[:2], *high[:2], low[2], high[2], 0, 0)
    return struct.pack(">i20xi", 9994, size // 2) + struct.pack("<2i8d", 1000, _MULTIPATCH, *box)


def _record(patches: _Patches) -> bytes:
    points, starts, kinds = patches
    low, high = points.min(axis=0), points.max(axis=0)
    return b"".join(
        [
            struct.pack("<i4d2i", _MULTIPATCH, *low[:2], *high[:2], len(starts), len(points)),
            starts.astype("<i4").tobytes(),
            kinds.astype("<i4").tobytes(),
            points[:, :2].astype("<f8").tobytes(),
            struct.pack("<2d", low[2], high[2]),
            points[:, 2].astype("<f8").tobytes(),
        ]
    )
