"""A GeoPackage: collars as points, intervals as lines in space, and the rest as tables."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from geomodel.boreholes.paths import offsets_along
from geomodel.boreholes.records import Borehole, Site
from geomodel.boreholes.writers.sheets import COLLARS, INTERVALS, Row, headings_of, sheets_of
from geomodel.core.arrays import Floats
from geomodel.core.crs import is_geographic, metres_per_unit
from geomodel.core.errors import UnwritableOutput
from geomodel.core.report import Report


def write_geopackage(site: Site, path: Path, report: Report) -> None:
    from pyogrio.raw import write

    shapes = {
        COLLARS: ("Point Z", [_shape(hole, [0], site.crs) for hole in site.boreholes]),
        INTERVALS: ("LineString Z", [*_lines(site)]),
    }
    for name, rows in sheets_of(site).items():
        kind, geometries = shapes.get(name, (None, None))
        headings = headings_of(rows)
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "'crs' was not provided")
                write(
                    str(path),
                    shapely.to_wkb(geometries) if kind else None,
                    [_column(rows, heading) for heading in headings],
                    headings,
                    layer=name,
                    driver="GPKG",
                    geometry_type=kind,
                    crs=site.crs if kind else None,
                    # Older GDAL, and so QGIS, warns of anything newer.
                    dataset_options={"VERSION": "1.2"},
                )
        except RuntimeError as error:
            raise UnwritableOutput(f"{path.name}: GDAL could not write it ({error}).") from None


def _column(rows: list[Row], heading: str) -> Any:
    cells = [row.get(heading) for row in rows]
    return np.array(cells, object if any(isinstance(c, str) for c in cells) else np.float64)


def _lines(site: Site) -> Iterator[shapely.Geometry | None]:
    for hole in site.boreholes:
        for each in hole.intervals:
            bends = [s.depth for s in hole.survey if each.top < s.depth < each.base]
            yield _shape(hole, [each.top, *bends, each.base], site.crs)


def _shape(hole: Borehole, depths: list[float], crs: str | None) -> shapely.Geometry | None:
    if not hole.has_position:
        return None
    offsets: Floats = offsets_along(hole, depths)
    if crs and is_geographic(crs):
        offsets[:, :2] /= 111_200 * np.array([np.cos(np.radians(hole.y or 0)), 1])
    points = np.array([hole.x, hole.y, hole.ground_level or 0]) + offsets
    points /= metres_per_unit(crs) if crs else 1
    return shapely.linestrings(points) if len(depths) > 1 else shapely.points(points[0])
