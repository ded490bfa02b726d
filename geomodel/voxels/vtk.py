"""VTK's XML files: an image of one grid, or hexahedra of any sizes."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from geomodel.core.errors import InvalidOption
from geomodel.formats.vtk import Arrays, begin, write_array, write_unstructured
from geomodel.voxels.model import VoxelModel

_HEXAHEDRON = 12
_CORNERS = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]] * 2) + np.repeat(
    [[0, 0, 0], [0, 0, 1]], 4, 0
)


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
        begin(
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
            write_array(file, name, cells.T.ravel())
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
    hexahedra: Arrays = {
        "connectivity": np.concatenate(corners),
        "offsets": 8 * np.arange(1, len(voxels) + 1, dtype=np.int32),
        "types": np.full(len(voxels), _HEXAHEDRON, dtype=np.uint8),
    }
    write_unstructured(path, np.vstack(points), hexahedra, data, codes)
