"""Multipatch features in an Esri file geodatabase, by GDAL's OpenFileGDB driver."""

import re
import struct
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from geomodel.core.arrays import Floats
from geomodel.core.crs import horizontal_crs
from geomodel.core.errors import UnwritableOutput
from geomodel.core.report import Report
from geomodel.core.scene import Scene
from geomodel.formats import records
from geomodel.formats.multipatch import clockwise_corners
from geomodel.formats.options import Options

_ELEMENTS = "elements"
_OUR_LAYERS = re.compile(rf"GDB_\w+|{_ELEMENTS}|Ifc\w+|{records.PROPERTIES}\d*|{records.LOOKUP}")
_MOST_NAME_LETTERS = 64
_TIN_Z, _TRIANGLE_Z = 1016, 1017
_WKB_TRIANGLE = np.dtype([("order", "u1"), ("head", "<u4", 3), ("ring", "<f8", (4, 3))])
# Coordinates are stored as whole numbers. The default step, 0.1 mm, would dent small parts.
_GRID = {
    "XORIGIN": -1e9, "YORIGIN": -1e9, "XYSCALE": 1e6, "ZORIGIN": -1e6, "ZSCALE": 1e6,
    "XYTOLERANCE": 1e-5, "ZTOLERANCE": 1e-5,
}  # fmt: skip


def write_geodatabase(scene: Scene, path: Path, options: Options, report: Report) -> None:
    crs = horizontal_crs(options.crs).to_wkt() if options.crs else None
    for name, elements in records.layers_of(scene, options.by_class).items():
        shapes = [_tin(corners) for corners in clockwise_corners(scene, elements, options.crs)]
        _write(
            path,
            name or _ELEMENTS,
            records.feature_table(scene, elements),
            geometry=np.array(shapes, dtype=object),
            geometry_type="GeometryCollection Z",
            crs=crs,
            layer_options=_GRID,
        )
    for name, table in records.property_tables(scene, _MOST_NAME_LETTERS):
        _write(path, name, table, geometry=None)


def earlier_geodatabase(path: Path, options: Options) -> Iterable[Path]:
    """Return the files of a geodatabase that may be replaced. One with other data may not."""
    from pyogrio.raw import read

    if not path.is_dir() or not any(path.iterdir()):
        return []
    try:
        # Not list_layers, which stops at a layer of triangles.
        names = read(path, layer="GDB_SystemCatalog", LIST_ALL_TABLES="YES")[3][0]
    except RuntimeError:
        names = [""]
    if not all(map(_OUR_LAYERS.fullmatch, names)):
        raise UnwritableOutput(
            f"{path}: it holds other data, which would be lost. Choose a new name."
        )
    return (file for file in path.iterdir() if file.is_file())


def _tin(corners: Floats) -> bytes:
    triangles = np.empty(len(corners) // 3, _WKB_TRIANGLE)
    triangles["order"], triangles["head"] = 1, (_TRIANGLE_Z, 1, 4)
    triangles["ring"] = corners.reshape(-1, 3, 3)[:, [0, 1, 2, 0]]
    return struct.pack("<BII", 1, _TIN_Z, len(triangles)) + triangles.tobytes()


def _write(path: Path, layer: str, table: records.Table, **more: Any) -> None:
    # Late, as GDAL takes longer to load than most conversions take.
    from pyogrio.raw import write

    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            write(
                str(path),
                field_data=[_array(field) for field in table],
                fields=[field.name for field in table],
                layer=layer,
                driver="OpenFileGDB",
                **more,
            )
    except RuntimeError as error:
        raise UnwritableOutput(f"{path.name}: GDAL could not write it ({error}).") from None


def _array(field: records.Field) -> NDArray[Any]:
    return np.array(
        field.values, {"text": object, "real": np.float64, "flag": np.int32}[field.kind]
    )
