"""The geoid, which turns levels into heights above the ellipsoid without a network."""

from functools import cache
from pathlib import Path

import numpy as np
import pyproj
from numpy.typing import ArrayLike, NDArray

from geomodel.core.arrays import Floats
from geomodel.core.errors import BrokenInstallation
from geomodel.core.grids import national_geoids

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
    """Return the height of mean sea level above the WGS 84 ellipsoid.

    It depends on the place alone, so all that shares a level there shares a height.
    """
    heights = _egm96(longitude, latitude)
    for geoid in reversed(national_geoids().values()):
        national = _national(geoid, longitude, latitude)
        heights = np.where(np.isfinite(national), national, heights)
    return heights


def geoid_name(longitude: float, latitude: float) -> str:
    covering = (
        n for n, g in national_geoids().items() if np.isfinite(_national(g, longitude, latitude))
    )
    return next(covering, "EGM96")


def _national(geoid: pyproj.Transformer, longitude: ArrayLike, latitude: ArrayLike) -> Floats:
    longitudes, latitudes = np.ravel(longitude).tolist(), np.ravel(latitude).tolist()
    heights = geoid.transform(longitudes, latitudes, [0.0] * len(longitudes))[2]
    return np.reshape(heights, np.shape(longitude))


def _egm96(longitude: ArrayLike, latitude: ArrayLike) -> Floats:
    """Interpolate bilinearly. National height datums differ from this by up to a metre or two."""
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
