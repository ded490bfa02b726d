"""VTK's XML files: an image of one grid, or hexahedra of any sizes."""

import base64
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import IO, Any
from xml.sax.saxutils import quoteattr

import numpy as np
from numpy.typing import NDArray

from geomodel.core.errors import InvalidOption
from geomodel.core.markup import xml_safe
from geomodel.voxels.model import VoxelModel

Arrays = Mapping[str, NDArray[Any]]

_HEXAHEDRON = 12
_CORNERS = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]] * 2) + np.repeat(
    [[0, 0, 0], [0, 0, 1]], 4, 0
)
_BLOCK_BYTES = 1 << 20


def write_image(
    voxels: VoxelModel, data: Arrays, codes: Mapping[str, int], metres: float, path: Path
) -> None:
    """A cell outside the ground has -1 or NaN."""
    grid, *finer = voxels.grids
    if finer:
        raise InvalidOption("A .vti has cells of one size, and these have several. Write a .vtu.")
    extent = " ".join(f"0 {count}" for count in grid.is_filled.shape)
    origin, spacing = (" ".join(map(repr, (a / metres).tolist())) for a in (grid.origin, grid.cell))
    with path.open("w", encoding="utf-8") as file:
        _begin(
            file,
            "ImageData",
            f' WholeExtent="{extent}" Origin="{origin}" Spacing="{spacing}"',
            codes,
        )
        file.write(f'<Piece Extent="{extent}">\n<CellData Scalars="unit">\n')
        for name, values in data.items():
            cells = np.full(
                grid.is_filled.shape, np.nan if values.dtype.kind == "f" else -1, values.dtype
            )
            cells[grid.is_filled] = values
            _array(file, name, cells.T.ravel())
        file.write("</CellData>\n</Piece>\n</ImageData>\n</VTKFile>\n")


def write_hexahedra(
    voxels: VoxelModel, data: Arrays, codes: Mapping[str, int], metres: float, path: Path
) -> None:
    points, corners, count = [], [], 0
    for grid in voxels.grids:
        shape, cells = np.add(grid.is_filled.shape, 1), np.nonzero(grid.is_filled)
        steps = np.ravel_multi_index(tuple(_CORNERS.T), shape).astype(np.int32)
        nodes = np.ravel_multi_index(cells, shape).astype(np.int32)[:, None] + steps
        is_used = np.zeros(shape.prod(), dtype=bool)
        is_used[nodes] = True
        corners.append((is_used.cumsum(dtype=np.int32) + np.int32(count - 1))[nodes].ravel())
        points.append((grid.origin + grid.cell * np.argwhere(is_used.reshape(shape))) / metres)
        count += len(points[-1])
    with path.open("w", encoding="utf-8") as file:
        _begin(file, "UnstructuredGrid", "", codes)
        file.write(f'<Piece NumberOfPoints="{count}" NumberOfCells="{len(voxels)}">\n<Points>\n')
        _array(file, "Points", np.vstack(points), ' NumberOfComponents="3"')
        file.write("</Points>\n<Cells>\n")
        _array(file, "connectivity", np.concatenate(corners))
        _array(file, "offsets", 8 * np.arange(1, len(voxels) + 1, dtype=np.int32))
        _array(file, "types", np.full(len(voxels), _HEXAHEDRON, dtype=np.uint8))
        file.write('</Cells>\n<CellData Scalars="unit">\n')
        for name, values in data.items():
            _array(file, name, values)
        file.write("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n")


def _begin(file: IO[str], kind: str, attributes: str, codes: Mapping[str, int]) -> None:
    file.write(
        f'<?xml version="1.0"?>\n<VTKFile type="{kind}" version="1.0" byte_order="LittleEndian" '
        f'header_type="UInt64" compressor="vtkZLibDataCompressor">\n'
        f"<{kind}{attributes}>\n<FieldData>\n"
    )
    # Numbers under names, since meshio cannot read an array of strings.
    for name, code in codes.items():
        _array(file, name, np.array([code], dtype=np.int32), ' NumberOfTuples="1"')
    file.write("</FieldData>\n")


def _array(file: IO[str], name: str, values: NDArray[Any], attributes: str = "") -> None:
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
