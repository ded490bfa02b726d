"""A unit's top, base, depth or thickness on a regular grid, and that grid as a GeoTIFF."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from geomodel.core.arrays import Floats
from geomodel.core.crs import horizontal_crs, metres_per_unit
from geomodel.core.errors import InvalidOption, MissingCrs, UnusableData
from geomodel.core.rounding import round_step
from geomodel.ground.base import Ground
from geomodel.ground.model import GroundModel
from geomodel.ground.plan import Located
from geomodel.ground.subjects import SUBJECTS

MOST_CELLS = 4_000_000

_USUAL_CELLS = 90_000
_AT_ONCE = 200_000
_NO_DATA = -9999.0


@dataclass(frozen=True, slots=True, eq=False)
class GroundMap:
    """`values` are in metres, by row from the north, and NaN where there is none."""

    model: Ground
    of: str
    unit: str | None
    eastings: Floats
    northings: Floats
    cell_m: float
    values: Floats

    @property
    def title(self) -> str:
        return SUBJECTS[self.of].format(self.unit)


def ground_map(
    model: Ground, of: str, unit: str | None = None, *, cell: float | None = None
) -> GroundMap:
    """Map a unit's "top", "base", "depth", "thickness" or "uncertainty", or else the "water".

    Of a unit with several masses, the top is the uppermost and the thickness is their sum.
    """
    if of not in SUBJECTS:
        raise InvalidOption(f"'{of}' cannot be mapped. Choose one of {', '.join(SUBJECTS)}.")
    unit = None if of == "water" else model.known(unit or "")
    outline, metres = model.outline(), metres_per_unit(model.crs)
    low, high = np.reshape(outline.bounds, (2, 2))
    area = float(np.prod(high - low))
    cell = round_step(np.sqrt(area / _USUAL_CELLS) / metres) * metres if cell is None else cell
    if not cell >= (least := np.sqrt(area / MOST_CELLS)) or cell > max(high - low):
        raise InvalidOption(f"Give a cell of {1.01 * least:.3g} to {max(high - low):.0f} m.")
    first, last = np.floor(low / cell), np.ceil(high / cell)
    eastings, northings = ((np.arange(a, b) + 0.5) * cell for a, b in zip(first, last, strict=True))
    points = np.stack(np.meshgrid(eastings, northings[::-1]), axis=2).reshape(-1, 2)
    values, inside = np.full(len(points), np.nan), shapely.contains_xy(outline, *points.T)
    for rows in np.array_split(np.flatnonzero(inside), len(points) // _AT_ONCE + 1):
        values[rows] = (
            _values(model, model.block.plan.locate(points[rows]), of, unit)
            if isinstance(model, GroundModel)
            else _of_solids(model, points[rows], of, unit)
        )
    if np.isnan(values).all():
        raise UnusableData(f"The model has nothing to map as: {SUBJECTS[of].format(unit)}.")
    grid = values.reshape(len(northings), -1)
    return GroundMap(model, of, unit, eastings, northings[::-1], cell, grid)


def _of_solids(model: Ground, points: Floats, of: str, unit: str | None) -> Floats:
    spans, (top, base, unknown) = model.rays.spans(points), np.full((3, len(points)), np.nan)
    own = np.array([mass.unit == unit for mass, _ in model.solids])[spans.solids]
    np.fmax.at(top, spans.points[own], spans.tops[own])
    np.fmin.at(base, spans.points[own], spans.bases[own])
    thickness = np.bincount(spans.points, (spans.tops - spans.bases) * own, len(points))
    depth = spans.highest(len(points)) - top
    found = {"top": top, "base": base, "depth": depth, "thickness": thickness}
    return np.asarray(found.get(of, unknown))


def _values(model: GroundModel, at: Located, of: str, unit: str | None) -> Floats:
    block, margins, water = model.block, model.evidence.margins, model.evidence.water
    top, base, doubt = np.full((3, len(at.triangles)), np.nan)
    if of == "water":
        return top if water is None else at.values(water)
    thickness = np.zeros(len(top))
    for each in block.crossed(at):
        body, own = block.bodies[each.body], each.tops - each.bases
        if body.host is not None and block.beds[body.host] == unit:
            thickness[each.points] -= own
        if body.unit == unit:
            thickness[each.points] += own
            rows = each.points[own > 1e-6]
            if body.host is None and margins is not None:
                half = at.values(margins[each.body - 1])[rows] if each.body else 0
                doubt[rows] = np.where(np.isnan(top[rows]), half, doubt[rows])
            top[rows] = np.fmax(top[rows], each.tops[own > 1e-6])
            base[rows] = np.fmin(base[rows], each.bases[own > 1e-6])
    depth = (at.values(block.levels[0]) - top).round(6)
    found = {"top": top, "base": base, "depth": depth, "thickness": thickness.round(6)}
    return np.asarray(found.get(of, doubt))


def write_geotiff(found: GroundMap, path: Path) -> None:
    """The values are in the unit of the coordinate system, which the band names."""
    import rasterio

    if not found.model.crs:
        raise MissingCrs("The geology has no position, which a GeoTIFF needs. Give it --crs.")
    metres, (height, width) = metres_per_unit(found.model.crs), found.values.shape
    crs, cell = horizontal_crs(found.model.crs), found.cell_m / metres
    west, north = found.eastings[0] / metres - cell / 2, found.northings[0] / metres + cell / 2
    place = {"crs": crs.to_wkt(), "transform": rasterio.Affine(cell, 0, west, 0, -cell, north)}
    storage = {"dtype": "float32", "nodata": _NO_DATA, "compress": "deflate", "predictor": 3}
    with rasterio.open(path, "w", "GTiff", width, height, 1, **place, **storage) as raster:
        raster.write(np.nan_to_num(found.values / metres, nan=_NO_DATA), 1)
        raster.descriptions, raster.units = [found.title], [crs.axis_info[0].unit_name]
