"""A terrain model in a GeoTIFF, in any CRS."""

import re
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyproj

from geomodel.core.arrays import Floats
from geomodel.core.crs import crs_code, metres_per_unit, reproject
from geomodel.core.errors import MissingCrs, UnreadableFile, UnusableData, WrongKindOfFile
from geomodel.core.files import AnyPath, describe_content, read_bytes

# Larger windows are read coarser, which is still finer than any model that is made of them.
_MOST_CELLS_ACROSS = 4000
_LEVELS_M = (-12_000, 9_000)
# Many grids mark their gaps with one of these and do not say so.
_NO_DATA = (-32_768, -32_767, -9_999, -999, 9_999, 32_767)
_ZERO_APART_M = 10
_UNITS = {
    r"\bus\b|ftus|survey": 1200 / 3937,
    r"f(oo|ee)?t": 0.3048,
    r"^(cm|centim)": 0.01,
    r"^(dm|decim)": 0.1,
    r"^(mm|millim)": 0.001,
}
_SIGNATURES = (b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+")


def is_tiff(start: bytes) -> bool:
    return start.startswith(_SIGNATURES)


@dataclass(frozen=True, slots=True)
class Terrain:
    """`metres` is the size of the unit of its levels, and `cell_m` about that of its cells."""

    path: Path
    crs: str
    metres: float
    cell_m: float

    def levels(self, points: Floats, crs: str) -> Floats:
        """Interpolate between the cells' middles. Where there is no data, the level is NaN."""
        from rasterio.windows import Window
        from scipy.ndimage import map_coordinates

        x, y = (reproject(points[:, :2], crs, self.crs) / metres_per_unit(self.crs)).T
        found = np.full(len(points), np.nan)
        with open_tiff(self.path) as raster, np.errstate(invalid="ignore"):
            to_cells = np.reshape(tuple(~raster.transform), (3, 3))[1::-1]
            cells = to_cells @ np.array([x, y, np.ones(len(x))])
            size = np.array(raster.shape)
            inside = ((cells >= 0) & (cells <= size[:, None])).all(axis=0)
            if not inside.any():
                return found
            low = np.maximum(cells[:, inside].min(axis=1).astype(int) - 1, 0)
            span = np.minimum(cells[:, inside].max(axis=1).astype(int) + 2, size) - low
            shape = np.minimum(span, _MOST_CELLS_ACROSS)
            window = Window(*low[::-1], *span[::-1])
            grid = _read(raster, self.path, window=window, out_shape=tuple(shape)) * self.metres
        is_known = (grid > _LEVELS_M[0]) & (grid < _LEVELS_M[1])
        if _zero_is_a_gap(grid[is_known]):
            is_known &= grid != 0
        at = (cells[:, inside] - low[:, None]) * (shape / span)[:, None] - 0.5
        sums, weights = (
            map_coordinates(each, at, order=1, mode="nearest")
            for each in (np.where(is_known, grid, 0), is_known.astype(np.float64))
        )
        found[inside] = np.where(weights >= 0.5, sums / np.maximum(weights, 0.5), np.nan)
        return found


def read_terrain(path: AnyPath, *, crs: str | None = None) -> Terrain:
    """Open a GeoTIFF of levels. `crs` is for one that names none."""
    file = Path(path)
    if not is_tiff(start := read_bytes(file, 256)):
        kind = describe_content(start)
        raise WrongKindOfFile(
            f"{file.name}: this is {kind + ', ' if kind else ''}not a GeoTIFF. Save it as one."
        )
    with open_tiff(file) as raster:
        if raster.count > 2 or raster.dtypes[0] == "uint8":
            raise UnusableData(f"{file.name}: this is a picture, and not a grid of levels.")
        if raster.transform.is_identity:
            raise UnusableData(f"{file.name}: it does not say where it is. Save it as a GeoTIFF.")
        if not raster.crs and not crs:
            raise MissingCrs(f"{file.name}: it names no coordinate system. Name one (--crs).")
        stated = raster.crs.to_wkt() if raster.crs else crs or ""
        own = crs_code(stated)
        cell = abs(raster.res[0]) * (111_000 if raster.crs and raster.crs.is_geographic else 1)
        return Terrain(file, own, _level_unit(raster, stated, own), cell * metres_per_unit(own))


def _level_unit(raster: Any, stated: str, horizontal: str) -> float:
    """Levels are in the band's unit, else in that of a vertical CRS, else in that of the grid."""
    unit, axes = (raster.units[0] or "").lower(), pyproj.CRS(stated).axis_info
    if unit:
        spelled = unit.replace("_", " ")
        return next((size for words, size in _UNITS.items() if re.search(words, spelled)), 1.0)
    return axes[2].unit_conversion_factor if len(axes) > 2 else metres_per_unit(horizontal)


def _zero_is_a_gap(levels: Floats) -> bool:
    """Sea level has a shore. Zeros far from every other level are what a clip leaves."""
    others = np.abs(levels[levels != 0])
    return bool(len(others) and others.min() > _ZERO_APART_M)


def open_tiff(path: Path) -> Any:
    import rasterio

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # No other driver, as some follow references to other files and hosts.
            raster = rasterio.open(path, driver="GTiff")
    except rasterio.RasterioIOError as error:
        raise UnreadableFile(f"{path.name}: the GeoTIFF is cut off or damaged ({error}).") from None
    if any(key.upper() == "OVERVIEW_FILE" for key in raster.tags(ns="OVERVIEWS")):
        raster.close()
        raise UnreadableFile(
            f"{path.name}: it points to another file for its overviews. Save it anew."
        )
    return raster


def _read(raster: Any, path: Path, **where: Any) -> Floats:
    try:
        stored = raster.read(1, masked=True, **where).astype(np.float64).filled(np.nan)
    except OSError:
        raise UnreadableFile(
            f"{path.name}: the GeoTIFF is cut off or damaged. Copy it again."
        ) from None
    stored[np.isin(stored, _NO_DATA)] = np.nan
    return np.asarray(stored * raster.scales[0] + raster.offsets[0])
