"""A contoured map on an A3 sheet."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from contourpy import contour_generator

from geomodel.core.arrays import Floats
from geomodel.core.colour import ramp
from geomodel.core.errors import InvalidOption
from geomodel.core.files import AnyPath, staged
from geomodel.core.rounding import multiples, round_step
from geomodel.drawings import sheet
from geomodel.drawings.page import INK, MUTED, Page, Strokes, Text
from geomodel.drawings.plans import ABSENT, KEY_CORNER, draw_holes, if_free, new_plan
from geomodel.ground.advice import suggest_boreholes
from geomodel.ground.maps import GroundMap, write_geotiff

_BANDS = 12
# From light to dark, so that it can be read without colour.
_RAMP = ((253, 248, 214), (205, 229, 178), (126, 198, 184), (78, 151, 192), (78, 98, 168))
_ADVICE = "#c0392b"


def write_map(found: GroundMap, path: AnyPath, *, project: str = "") -> None:
    """Write the values as a GeoTIFF (.tif), or a contoured sheet as .pdf or .svg."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".tif", ".tiff", ".pdf", ".svg"):
        raise InvalidOption(f"{path}: the name of a map must end in .tif, .pdf or .svg.")
    with staged(Path(path)) as draft:
        if suffix.startswith(".tif"):
            write_geotiff(found, draft)
        else:
            sheet.write_page(map_page(found, project), found.title, draft)


def map_page(found: GroundMap, project: str) -> Page:
    model, (name, metres) = found.model, sheet.unit_of(found.model)
    values = found.values / metres
    least, most = float(np.nanmin(values)), float(np.nanmax(values))
    step = round_step(max(most - least, 0.1) / _BANDS)
    limits = multiples(step, least - step * 0.999999, max(most, least + 1e-3) + step * 0.999999)
    page, view = new_plan(model, found.title, project, f", with contours every {step:g} {name}")
    x, y = view(np.stack(np.meshgrid(found.eastings, found.northings), axis=2)).transpose(2, 0, 1)
    taken: list[shapely.Geometry] = []
    if min(values.shape) > 1:
        for mark in _contours(x, y, values, limits, taken):
            page.add(mark)
    draw_holes(page, model, view, taken)
    for number, each in enumerate(
        suggest_boreholes(model) if found.of == "uncertainty" else (), start=1
    ):
        left, top = view.point(each.x, each.y)
        page.add(sheet.dots(np.array([[left, top]]), 7, _ADVICE))
        page.add(Text(left, top + 3, str(number), 8, "centre", True, "#ffffff"))
    _key(page, limits, name, found)
    return page


def _contours(
    x: Floats, y: Floats, values: Floats, limits: Floats, taken: list[shapely.Geometry]
) -> Iterator[Strokes | Text]:
    generator: Any = contour_generator(x, y, values, line_type="Separate", fill_type="OuterOffset")
    for colour, (low, high) in zip(ramp(_RAMP, len(limits) - 1), pairwise(limits), strict=True):
        points, offsets = generator.filled(low - 1e-6 * (low == limits[0]), high)[:2]
        rings = [r for p, o in zip(points, offsets, strict=True) for r in np.split(p, o[1:-1])]
        yield Strokes([_thinned(ring) for ring in rings], None, fill=colour)
    labels: list[Text] = []
    for level in limits[1:-1]:
        lines = [_thinned(line) for line in generator.lines(level)]
        yield Strokes(lines, INK, 0.3, opacity=0.7)
        for line in (line for line in map(shapely.LineString, lines) if line.length > 90):
            middle = line.interpolate(0.5, normalized=True)
            labels += if_free(
                Text(middle.x, middle.y + 2.5, f"{level:g}", 7, "centre", True), taken
            )
    yield from labels


def _thinned(line: Floats) -> list[tuple[float, float]]:
    return [*shapely.LineString(line).simplify(0.1).coords]


def _key(page: Page, limits: Floats, name: str, found: GroundMap) -> None:
    (x, top), colours = KEY_CORNER, ramp(_RAMP, len(limits) - 1)
    page.add(Text(x, top - 12, f"{found.of.capitalize()} ({name})", 9, is_bold=True))
    for number, colour in enumerate(reversed(colours)):
        page.box((x, top + 20 * number), (x + 24, top + 20 * number + 20), MUTED, colour)
    for number, limit in enumerate(limits[::-1]):
        page.add(Text(x + 30, top + 20 * number + 3, f"{limit:g}", 8))
    y = top + 20 * len(limits)
    page.box((x, y), (x + 24, y + 12), MUTED, ABSENT)
    page.add(Text(x + 30, y + 9, "Absent", 8), Text(x + 30, y + 29, "Borehole", 8))
    page.add(sheet.dots(np.array([[x + 12, y + 26]]), 1.8))
    if found.of == "uncertainty":
        page.add(sheet.dots(np.array([[x + 12, y + 46]]), 7, _ADVICE))
        page.add(Text(x + 30, y + 49, "Best places to drill next", 8))
