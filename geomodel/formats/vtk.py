"""The parts of VTK's XML files, with compressed arrays."""

import base64
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import IO, Any
from xml.sax.saxutils import quoteattr

import numpy as np
from numpy.typing import NDArray

from geomodel.core.arrays import Floats
from geomodel.core.markup import xml_safe

Arrays = Mapping[str, NDArray[Any]]

_BLOCK_BYTES = 1 << 20


def write_unstructured(
    path: Path,
    points: Floats,
    cells: Arrays,
    data: Arrays,
    codes: Mapping[str, int],
    point_data: Arrays | None = None,
) -> None:
    """`cells` has VTK's "connectivity", "offsets" and "types". `codes` names numbers in `data`."""
    with path.open("w", encoding="utf-8") as file:
        begin(file, "UnstructuredGrid", "", codes)
        counts = f'NumberOfPoints="{len(points)}" NumberOfCells="{len(cells["types"])}"'
        file.write(f"<Piece {counts}>\n<Points>\n")
        write_array(file, "Points", points, ' NumberOfComponents="3"')
        file.write("</Points>\n")
        groups = {"Cells": cells, 'CellData Scalars="unit"': data, "PointData": point_data}
        for tag, arrays in groups.items():
            if arrays:
                file.write(f"<{tag}>\n")
                for name, values in arrays.items():
                    write_array(file, name, values)
                file.write(f"</{tag.split()[0]}>\n")
        file.write("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n")


def begin(file: IO[str], kind: str, attributes: str, codes: Mapping[str, int]) -> None:
    file.write(
        f'<?xml version="1.0"?>\n<VTKFile type="{kind}" version="1.0" byte_order="LittleEndian" '
        f'header_type="UInt64" compressor="vtkZLibDataCompressor">\n'
        f"<{kind}{attributes}>\n<FieldData>\n"
    )
    # Numbers under names, since meshio cannot read an array of strings.
    for name, code in codes.items():
        write_array(file, name, np.array([code], dtype=np.int32), ' NumberOfTuples="1"')
    file.write("</FieldData>\n")


def write_array(file: IO[str], name: str, values: NDArray[Any], attributes: str = "") -> None:
    raw = np.ascontiguousarray(values, values.dtype.newbyteorder("<")).data.cast("B")
    blocks = [zlib.compress(raw[n : n + _BLOCK_BYTES], 1) for n in range(0, len(raw), _BLOCK_BYTES)]
    last = len(raw) - _BLOCK_BYTES * (len(blocks) - 1)
    header = np.array([len(blocks), _BLOCK_BYTES, last, *map(len, blocks)], dtype="<u8")
    kind = values.dtype.name.capitalize().replace("Ui", "UI")
    file.write(
        f'<DataArray type="{kind}" Name={quoteattr(xml_safe(name))}{attributes} format="binary">'
    )
    file.writelines(
        base64.b64encode(part).decode() for part in (header.tobytes(), b"".join(blocks))
    )
    file.write("</DataArray>\n")
