"""A contoured map on an A3 sheet."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from contourpy import contour_generator

from geomodel.boreholes.records import plan_positions
from geomodel.core.arrays import Floats
from geomodel.core.errors import InvalidOption
from geomodel.core.files import AnyPath, staged
from geomodel.core.rounding import multiples, round_step
from geomodel.drawings import sheet
from geomodel.drawings.lettering import width_of
from geomodel.drawings.page import FAINT, INK, MUTED, Page, Strokes, Text
from geomodel.drawings.sheet import FOOT, HEAD, LEFT, RIGHT, View
from geomodel.ground.advice import suggest_boreholes
from geomodel.ground.maps import GroundMap, write_geotiff

_FRAME = np.array([[LEFT + 56, HEAD + 60], [RIGHT - 170, FOOT - 30]])
_BANDS = 12
# From light to dark, so that it can be read without colour.
_RAMP = np.array([(253, 248, 214), (205, 229, 178), (126, 198, 184), (78, 151, 192), (78, 98, 168)])
_ADVICE = "#c0392b"
_MOST_NAMED = 400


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
    low, high = np.reshape(model.outline().bounds, (2, 2))
    scale = max(map(sheet.scale_for, high - low, _FRAME[1] - _FRAME[0] - 10))
    view = View(tuple((low + high) / 2), tuple(_FRAME.mean(axis=0)), scale, scale)
    values = found.values / metres
    least, most = float(np.nanmin(values)), float(np.nanmax(values))
    step = round_step(max(most - least, 0.1) / _BANDS)
    limits = multiples(step, least - step * 0.999999, max(most, least + 1e-3) + step * 0.999999)
    remark = f"1:{scale:,.0f} at A3, with contours every {step:g} {name}"
    page = sheet.new_sheet(model, found.title, project, [remark])

    _grid(page, view, metres)
    page.add(Strokes(view.lines(model.outline()), MUTED, 0.5, "#f1f3f5"))
    x, y = view(np.stack(np.meshgrid(found.eastings, found.northings), axis=2)).transpose(2, 0, 1)
    taken: list[shapely.Geometry] = []
    if min(values.shape) > 1:
        for mark in _contours(x, y, values, limits, taken):
            page.add(mark)
    _holes(page, found, view, taken)
    _key(page, limits, name, found)
    sheet.scale_bar(page, model, (_FRAME[1, 0] + 24, FOOT - 34), scale, 120)
    sheet.north_arrow(page, _FRAME[1, 0] + 30, FOOT - 84)
    return page


def _colours(count: int) -> list[str]:
    at = np.linspace(0, len(_RAMP) - 1, count)
    rows = np.transpose([np.interp(at, range(len(_RAMP)), channel) for channel in _RAMP.T])
    return ["#" + bytes(row).hex() for row in rows.round().astype(int).tolist()]


def _contours(
    x: Floats, y: Floats, values: Floats, limits: Floats, taken: list[shapely.Geometry]
) -> Iterator[Strokes | Text]:
    generator: Any = contour_generator(x, y, values, line_type="Separate", fill_type="OuterOffset")
    for colour, (low, high) in zip(_colours(len(limits) - 1), pairwise(limits), strict=True):
        points, offsets = generator.filled(low - 1e-6 * (low == limits[0]), high)[:2]
        rings = [r for p, o in zip(points, offsets, strict=True) for r in np.split(p, o[1:-1])]
        yield Strokes([_thinned(ring) for ring in rings], None, fill=colour)
    labels: list[Text] = []
    for level in limits[1:-1]:
        lines = [_thinned(line) for line in generator.lines(level)]
        yield Strokes(lines, INK, 0.3, opacity=0.7)
        for line in (line for line in map(shapely.LineString, lines) if line.length > 90):
            middle = line.interpolate(0.5, normalized=True)
            labels += _if_free(
                Text(middle.x, middle.y + 2.5, f"{level:g}", 7, "centre", True), taken
            )
    yield from labels


def _thinned(line: Floats) -> list[tuple[float, float]]:
    return [*shapely.LineString(line).simplify(0.1).coords]


def _if_free(text: Text, taken: list[shapely.Geometry]) -> Sequence[Text]:
    half = width_of(text.text, text.size, text.is_bold) / 2 + 1
    box = shapely.box(text.x - half, text.y - text.size, text.x + half, text.y + 1)
    if shapely.intersects(box, taken).any():
        return []
    taken.append(box)
    return [text]


def _grid(page: Page, view: View, metres: float) -> None:
    size = view.across / sheet.POINTS_PER_METRE / metres
    (left, top), (right, foot) = _FRAME.tolist()
    middle = np.array(view.origin) / metres
    reach, step = (_FRAME[1] - _FRAME[0]) / 2 * size, round_step(110 * size)
    for east in multiples(step, middle[0] - reach[0], middle[0] + reach[0]):
        x = view.point(east * metres, 0)[0]
        page.line((x, top), (x, foot), colour=FAINT, width=0.3)
        page.add(Text(x, foot + 11, f"{east:,.10g}", 7, "centre", colour=MUTED))
    for north in multiples(step, middle[1] - reach[1], middle[1] + reach[1]):
        y = view.point(0, north * metres)[1]
        page.line((left, y), (right, y), colour=FAINT, width=0.3)
        page.add(Text(left - 4, y + 2.5, f"{north:,.10g}", 7, "right", colour=MUTED))
    page.box((left, top), (right, foot), MUTED)


def _holes(page: Page, found: GroundMap, view: View, taken: list[shapely.Geometry]) -> None:
    holes = found.model.evidence.holes
    places = view(plan_positions(holes))
    is_shown = ((places > _FRAME[0]) & (places < _FRAME[1])).all(axis=1)
    page.add(sheet.dots(places[is_shown], 1.8 if len(holes) <= _MOST_NAMED else 0.8))
    if found.of == "uncertainty":
        for number, each in enumerate(suggest_boreholes(found.model), start=1):
            x, y = view.point(each.x, each.y)
            page.add(sheet.dots(np.array([[x, y]]), 7, _ADVICE))
            page.add(Text(x, y + 3, str(number), 8, "centre", True, "#ffffff"))
    for row in np.flatnonzero(is_shown) if len(holes) <= _MOST_NAMED else ():
        x, y = places[row]
        page.add(*_if_free(Text(x, y - 3.5, holes[row].id[:24], 5.5, "centre"), taken))


def _key(page: Page, limits: Floats, name: str, found: GroundMap) -> None:
    x, top, colours = _FRAME[1, 0] + 24, _FRAME[0, 1] + 22, _colours(len(limits) - 1)
    page.add(Text(x, top - 12, f"{found.of.capitalize()} ({name})", 9, is_bold=True))
    for number, colour in enumerate(reversed(colours)):
        page.box((x, top + 20 * number), (x + 24, top + 20 * number + 20), MUTED, colour)
    for number, limit in enumerate(limits[::-1]):
        page.add(Text(x + 30, top + 20 * number + 3, f"{limit:g}", 8))
    y = top + 20 * len(limits)
    page.box((x, y), (x + 24, y + 12), MUTED, "#f1f3f5")
    page.add(Text(x + 30, y + 9, "Absent", 8), Text(x + 30, y + 29, "Borehole", 8))
    page.add(sheet.dots(np.array([[x + 12, y + 26]]), 1.8))
    if found.of == "uncertainty":
        page.add(sheet.dots(np.array([[x + 12, y + 46]]), 7, _ADVICE))
        page.add(Text(x + 30, y + 49, "Best places to drill next", 8))
