"""What every plan of a site has: a grid, the model's outline, the holes, a scale and north."""

from collections.abc import Sequence

import numpy as np
import shapely

from geomodel.boreholes.records import plan_positions
from geomodel.core.rounding import multiples, round_step
from geomodel.drawings import sheet
from geomodel.drawings.lettering import width_of
from geomodel.drawings.page import FAINT, MUTED, Page, Strokes, Text
from geomodel.drawings.sheet import FOOT, HEAD, LEFT, RIGHT, View
from geomodel.ground.base import Ground

_FRAME = np.array([[LEFT + 56, HEAD + 60], [RIGHT - 170, FOOT - 30]])
KEY_CORNER = (RIGHT - 146, HEAD + 82)
ABSENT = "#f1f3f5"

_MOST_NAMED = 400


def new_plan(model: Ground, title: str, project: str, remark: str = "") -> tuple[Page, View]:
    low, high = np.reshape(model.outline().bounds, (2, 2))
    scale = max(map(sheet.scale_for, high - low, _FRAME[1] - _FRAME[0] - 10))
    view = View(tuple((low + high) / 2), tuple(_FRAME.mean(axis=0)), scale, scale)
    page = sheet.new_sheet(model, title, project, [f"1:{scale:,.0f} at A3{remark}"])
    _grid(page, view, sheet.unit_of(model)[1])
    page.add(Strokes(view.lines(model.outline()), MUTED, 0.5, ABSENT))
    sheet.scale_bar(page, model, (KEY_CORNER[0], FOOT - 34), scale, 120)
    sheet.north_arrow(page, KEY_CORNER[0] + 6, FOOT - 84)
    return page, view


def draw_holes(page: Page, model: Ground, view: View, taken: list[shapely.Geometry]) -> None:
    holes = model.evidence.holes
    places = view(plan_positions(holes))
    is_shown = ((places > _FRAME[0]) & (places < _FRAME[1])).all(axis=1)
    page.add(sheet.dots(places[is_shown], 1.8 if len(holes) <= _MOST_NAMED else 0.8))
    for row in np.flatnonzero(is_shown) if len(holes) <= _MOST_NAMED else ():
        x, y = places[row]
        page.add(*if_free(Text(x, y - 3.5, holes[row].id[:24], 5.5, "centre"), taken))


def if_free(text: Text, taken: list[shapely.Geometry]) -> Sequence[Text]:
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
