"""Cuts an orthophoto into Web Mercator tiles, in a job's child process."""

import math
import struct
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import IO, Any

import numpy as np
from PIL import Image, TiffImagePlugin

from geomodel.core.arrays import Floats
from geomodel.core.crs import WGS84, crs_code, crs_label, horizontal_crs, within_area
from geomodel.core.errors import MissingCrs, OutsideCrs, UnreadableFile, UnusableData
from geomodel.core.report import Problem, Report
from geomodel.core.terrain import is_tiff, open_tiff
from portal.jobs.workbench import Workbench

_MERCATOR, _WORLD_M, _MOST_LATITUDE = "EPSG:3857", 2 * math.pi * 6378137, 85.05
_PIXELS, _MOST_ZOOM, _MOST_TILES = 256, 24, 16_000


@dataclass(frozen=True, slots=True)
class Photo:
    name: str
    bounds: tuple[float, ...]
    max_zoom: int
    pixel_m: float
    problems: list[Problem]


def is_photo(file: IO[bytes]) -> bool:
    """Whether it is a TIFF in colour or of at most 256 values, which no grid of levels is."""
    if not is_tiff(start := file.read(16)):
        return False
    try:
        with warnings.catch_warnings(action="ignore"):
            # Pillow knows a BigTIFF only by its little-endian mark.
            header = b"II+\0" + start[4:] if b"+" in start[:4] else start[:8]
            tags = TiffImagePlugin.ImageFileDirectory_v2(header, prefix=start[:2])
            file.seek(tags.next)
            tags.load(file)
            bands = tags.get(TiffImagePlugin.SAMPLESPERPIXEL, 1)
            bits = tags.get(TiffImagePlugin.BITSPERSAMPLE, [16])[0]
            return bool(bands > 2 or bits <= 8 or TiffImagePlugin.COLORMAP in tags)
    except (OSError, SyntaxError, ValueError, TypeError, OverflowError, struct.error):
        return False


def tile_photo(bench: Workbench, crs: str | None) -> Photo:
    (file,), report = bench.files, Report()
    with open_tiff(file) as raster:
        if raster.transform.is_identity and raster.gcps[0]:
            raise UnusableData(f"{file.name}: it has only control points. Warp it (gdalwarp).")
        if raster.transform.is_identity:
            raise UnusableData(f"{file.name}: it does not say where it is. Save it as a GeoTIFF.")
        if not (crs or raster.crs):
            raise MissingCrs(f"{file.name}: it names no coordinate system. Name one (--crs).")
        source = horizontal_crs(code := crs_code(crs or raster.crs.to_wkt())).to_wkt()
        bounds = _bounds(raster, source, file.name)
        if not within_area(np.reshape(bounds, (2, 2)).mean(axis=0, keepdims=True), code).all():
            raise OutsideCrs(
                f"{file.name}: it lies outside {crs_label(code)}. Name its system (--crs)."
            )
        # On the map, where a metre is one only at the equator.
        cell = _WORLD_M * math.hypot(*np.ptp(_shares(bounds), axis=1)) / math.hypot(*raster.shape)
        zoom = finest = min(
            max(math.ceil(math.log2(_WORLD_M / _PIXELS / cell) - 0.2), 0), _MOST_ZOOM
        )
        while math.prod(map(len, _tiles(bounds, zoom))) > _MOST_TILES:
            zoom -= 1
        if zoom < finest:
            report.warn(
                file.name, "It is too large to show at its full sharpness. Send it in parts."
            )
        try:
            _write_finest(raster, source, _tiles(bounds, zoom), zoom, bench)
        except OSError:
            raise UnreadableFile(f"{file.name}: it is cut off or damaged. Copy it again.") from None
    for coarser in reversed(range(zoom)):
        _write_joined(bench.folder, _tiles(bounds, coarser), coarser)
    pixel = max(cell, _WORLD_M / _PIXELS / 2**zoom) * math.cos(math.radians(bounds[1]))
    return Photo(file.stem, bounds, zoom, pixel, report.problems)


def _bounds(raster: Any, source: str, name: str) -> tuple[float, ...]:
    """Return its west, south, east and north in degrees."""
    from rasterio.warp import transform_bounds

    corners = [raster.transform @ each for each in product((0, raster.width), (0, raster.height))]
    box = [*np.min(corners, axis=0), *np.max(corners, axis=0)]
    west, south, east, north = bounds = transform_bounds(source, WGS84, *box)
    if not (-180 <= west < east <= 180 and -_MOST_LATITUDE < south < north < _MOST_LATITUDE):
        raise OutsideCrs(
            f"{name}: it lies off the map, at a pole or across the antimeridian. Check its "
            "coordinate system (--crs), or cut it in two."
        )
    return tuple(bounds)


def _shares(bounds: tuple[float, ...]) -> Floats:
    """Return its sides, and its top and bottom, as shares of the world's map."""
    west, south, east, north = np.radians(bounds)
    angles = np.array([[west, east], -np.arcsinh(np.tan([north, south]))])
    return np.asarray(angles / (2 * math.pi) + 0.5)


def _tiles(bounds: tuple[float, ...], zoom: int) -> tuple[range, range]:
    numbers = (_shares(bounds) * 2**zoom).astype(int).clip(0, 2**zoom - 1)
    (left, right), (top, bottom) = numbers.tolist()
    return range(left, right + 1), range(top, bottom + 1)


def _write_finest(
    raster: Any, source: str, tiles: tuple[range, range], zoom: int, bench: Workbench
) -> None:
    from rasterio import Affine
    from rasterio.enums import ColorInterp, Resampling
    from rasterio.vrt import WarpedVRT
    from rasterio.windows import Window

    (columns, rows), side, paint = tiles, _WORLD_M / 2**zoom, _painter(raster)
    west, north = columns[0] * side - _WORLD_M / 2, _WORLD_M / 2 - rows[0] * side
    is_indexed = raster.colorinterp[0] == ColorInterp.palette
    with WarpedVRT(
        raster,
        src_crs=source,
        crs=_MERCATOR,
        transform=Affine(side / _PIXELS, 0, west, 0, -side / _PIXELS, north),
        width=len(columns) * _PIXELS,
        height=len(rows) * _PIXELS,
        add_alpha=ColorInterp.alpha not in raster.colorinterp,
        resampling=Resampling.nearest if is_indexed else Resampling.bilinear,
    ) as warped:
        alpha = warped.colorinterp.index(ColorInterp.alpha)
        for (down, y), (across, x) in product(enumerate(rows), enumerate(columns)):
            bands = warped.read(window=Window(across * _PIXELS, down * _PIXELS, _PIXELS, _PIXELS))
            pixels = np.dstack([paint(bands), 255 * (bands[alpha] > 0)]).astype(np.uint8)
            _save(Image.fromarray(pixels), _path(bench.folder, zoom, x, y))
            bench.progress(0.8 * down / len(rows), "Cutting tiles")


def _painter(raster: Any) -> Callable[[Any], Any]:
    """Return what makes red, green and blue bytes of its bands."""
    from rasterio.enums import ColorInterp

    meanings = [*raster.colorinterp]
    # GDAL gives a grey scan in which 0 is white a table too.
    if meanings[0] == ColorInterp.palette or raster.tags(ns="IMAGE_STRUCTURE").get("MINISWHITE"):
        table = np.array([colour[:3] for _, colour in sorted(raster.colormap(1).items())])
        return lambda bands: table[bands[0]]
    colours = [ColorInterp.red, ColorInterp.green, ColorInterp.blue]
    chosen = [0, 1, 2] if raster.count > 2 else [0, 0, 0]
    chosen = [*map(meanings.index, colours)] if set(colours) <= set(meanings) else chosen
    low, high = 0.0, 255.0
    if raster.dtypes[0] != "uint8":
        sample = raster.read([n + 1 for n in chosen], out_shape=(3, 500, 500), masked=True)
        low, high = np.nanpercentile(sample.compressed() if sample.count() else [0], [1, 99])
    scale = 255 / max(high - low, 1e-9)
    return lambda bands: np.nan_to_num((np.dstack(bands[chosen]) - low) * scale).clip(0, 255)


def _write_joined(folder: Path, tiles: tuple[range, range], zoom: int) -> None:
    for x, y in product(*tiles):
        whole = Image.new("RGBA", (2 * _PIXELS, 2 * _PIXELS))
        for across, down in product((0, 1), repeat=2):
            if (path := _path(folder, zoom + 1, 2 * x + across, 2 * y + down)).exists():
                with Image.open(path) as quarter:
                    whole.paste(quarter, (across * _PIXELS, down * _PIXELS))
        _save(whole.reduce(2), _path(folder, zoom, x, y))


def _path(folder: Path, zoom: int, x: int, y: int) -> Path:
    return folder / f"{zoom}/{x}/{y}.webp"


def _save(image: Image.Image, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    image.save(path, quality=85, method=2)
