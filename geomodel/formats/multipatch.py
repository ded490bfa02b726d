"""Esri multipatch shapefiles: a feature for each element."""

import struct
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapefile
from pyproj.enums import WktVersion

from geomodel.core.arrays import Floats
from geomodel.core.crs import horizontal_crs, metres_per_unit
from geomodel.core.errors import LimitExceeded
from geomodel.core.report import Report
from geomodel.core.scene import Scene, Value
from geomodel.formats.options import Options

_MULTIPATCH, _TRIANGLE_FAN = 31, 1
_MOST_TEXT_BYTES = 254
_MOST_FILE_BYTES = 2 << 30


def write_multipatch(scene: Scene, path: Path, options: Options, report: Report) -> None:
    """Write a .shp with its .shx, .dbf, .cpg and, if the scene has a position, .prj."""
    crs = options.crs
    _write_shapes(path, list(_triangles(scene, crs)))
    _write_table(path.with_suffix(".dbf"), scene, report)
    path.with_suffix(".cpg").write_text("UTF-8", encoding="ascii")
    if crs:
        wkt = horizontal_crs(crs).to_wkt(WktVersion.WKT1_ESRI)
        path.with_suffix(".prj").write_text(wkt, encoding="utf-8")


def _triangles(scene: Scene, crs: str | None) -> Iterator[Floats]:
    """Yield each element's corners, three rows per triangle, in the CRS's own unit."""
    unit = metres_per_unit(crs) if crs else 1.0
    for element in scene.elements:
        mesh = element.mesh
        # Multipatch faces are clockwise from outside; ours are counter-clockwise.
        yield scene.placement.to_map(mesh.vertices, crs)[mesh.faces[:, ::-1].ravel()] / unit


def _write_shapes(path: Path, shapes: list[Floats]) -> None:
    """Write the .shp and .shx from arrays. pyshp packs each point in Python and adds measures."""
    records = [_record(corners) for corners in shapes]
    sizes = np.array([len(record) for record in records])
    starts = 100 + np.cumsum(sizes + 8) - (sizes + 8)
    length = 100 + int((sizes + 8).sum())
    if length > _MOST_FILE_BYTES:
        raise LimitExceeded(
            f"{path.name}: the shapes take {length >> 20:,} MB, and a shapefile holds 2 GB. "
            "Export the model in parts."
        )
    low = np.min([corners.min(axis=0) for corners in shapes], axis=0)
    high = np.max([corners.max(axis=0) for corners in shapes], axis=0)

    def header(size: int) -> bytes:
        box = (*low[:2], *high[:2], low[2], high[2], 0, 0)
        return struct.pack(">i20xi", 9994, size // 2) + struct.pack(
            "<2i8d", 1000, _MULTIPATCH, *box
        )

    with path.open("wb") as file:
        file.write(header(length))
        for number, record in enumerate(records, start=1):
            file.write(struct.pack(">2i", number, len(record) // 2) + record)
    index = (np.column_stack([starts, sizes]) // 2).astype(">i4").tobytes()
    path.with_suffix(".shx").write_bytes(header(100 + len(index)) + index)


def _record(corners: Floats) -> bytes:
    low, high, parts = corners.min(axis=0), corners.max(axis=0), len(corners) // 3
    return b"".join(
        [
            struct.pack("<i4d2i", _MULTIPATCH, *low[:2], *high[:2], parts, len(corners)),
            np.arange(0, len(corners), 3, dtype="<i4").tobytes(),
            np.full(parts, _TRIANGLE_FAN, dtype="<i4").tobytes(),
            corners[:, :2].astype("<f8").tobytes(),
            struct.pack("<2d", low[2], high[2]),
            corners[:, 2].astype("<f8").tobytes(),
        ]
    )


def _write_table(path: Path, scene: Scene, report: Report) -> None:
    elements = scene.elements
    volumes = [element.volume for element in elements]
    kinds: dict[str, type] = {"GLOBALID": str, "IFC_CLASS": str, "NAME": str}
    columns: dict[str, list[Value]] = {
        "GLOBALID": [element.id for element in elements],
        "IFC_CLASS": [element.ifc_class for element in elements],
        "NAME": [element.name for element in elements],
    }
    for name, kind in scene.attribute_types.items():
        kinds[name.upper()] = kind
        columns[name.upper()] = [element.attributes.get(name) for element in elements]

    with path.open("wb") as file, shapefile.Writer(dbf=file, encoding="utf-8") as table:
        for name, column in columns.items():
            if kinds[name] is str:
                texts = [
                    _fitted(str(text or ""), name, element.id, report)
                    for element, text in zip(elements, column, strict=True)
                ]
                columns[name] = list(texts)
                table.field(name, "C", size=max(1, *(len(text.encode()) for text in texts)))
            else:
                table.field(name, "N", size=19, decimal=6)
        table.field("VOLUME_M3", "N", size=24, decimal=6)
        table.field("CLOSED", "N", size=1)
        for *row, volume in zip(*columns.values(), volumes, strict=True):
            table.record(*row, volume, int(volume is not None))


def _fitted(text: str, field: str, element_id: str, report: Report) -> str:
    encoded = text.encode(errors="replace")
    if len(encoded) > _MOST_TEXT_BYTES:
        report.warn(element_id, f"{field} was cut to the 254 bytes that a shapefile allows.")
    return encoded[:_MOST_TEXT_BYTES].decode(errors="ignore").rstrip(" \0")
