"""The EGM96 geoid, which turns levels into heights above the ellipsoid without a network."""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from geomodel.core.arrays import Floats
from geomodel.core.errors import BrokenInstallation

_GRID_FILE = Path(__file__).with_name("egm96.grid")
_STEP_DEG = 0.25
_ROWS, _COLUMNS = 721, 1440


@cache
def _grid_cm() -> NDArray[np.int16]:
    if not _GRID_FILE.is_file():
        raise BrokenInstallation(
            "The geoid grid is missing, so heights cannot be converted. "
            "Run 'make setup' in a checkout, or install Lithospan again."
        )
    return np.fromfile(_GRID_FILE, dtype="<i2").reshape(_ROWS, _COLUMNS)


def geoid_height(longitude: ArrayLike, latitude: ArrayLike) -> Floats:
    """Return the height of mean sea level above the WGS 84 ellipsoid, by bilinear interpolation.

    National height datums differ from EGM96 by up to a metre or two.
    """
    grid = _grid_cm()
    rows = (90 - np.asarray(latitude, dtype=np.float64)) / _STEP_DEG
    columns = np.asarray(longitude, dtype=np.float64) % 360 / _STEP_DEG
    row = np.clip(rows.astype(np.int64), 0, _ROWS - 2)
    column = columns.astype(np.int64)
    down, across = rows - row, columns - column
    west, east = column % _COLUMNS, (column + 1) % _COLUMNS
    upper = grid[row, west] * (1 - across) + grid[row, east] * across
    lower = grid[row + 1, west] * (1 - across) + grid[row + 1, east] * across
    return np.asarray((upper * (1 - down) + lower * down) / 100, dtype=np.float64)
