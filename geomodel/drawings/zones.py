"""The zones at a founding depth on an A3 sheet, with their areas and volumes."""

from pathlib import Path

import numpy as np
import shapely

from geomodel.core.errors import InvalidOption
from geomodel.core.files import AnyPath, staged
from geomodel.drawings import sheet
from geomodel.drawings.lettering import shortened
from geomodel.drawings.page import MUTED, Page, Strokes, Text
from geomodel.drawings.plans import KEY_CORNER, draw_holes, new_plan
from geomodel.ground.base import Ground
from geomodel.voxels.zones import ZonePlan

_KEY_HEIGHT = 580


def write_zone_plan(plan: ZonePlan, ground: Ground, path: AnyPath, *, project: str = "") -> None:
    """Write a .pdf or an .svg."""
    if Path(path).suffix.lower() not in (".pdf", ".svg"):
        raise InvalidOption(f"{path}: the name of a plan must end in .pdf or .svg.")
    name, metres = sheet.unit_of(ground)
    title = f"Zones at a founding depth of {plan.depth / metres:.4g} {name}"
    page, view = new_plan(
        ground, title, project, f", in cells of {plan.cell_m / metres:.3g} {name}"
    )
    for number, shape in _shapes(plan).items():
        page.add(Strokes(view.lines(shape), None, fill=plan.zoning.colours[number]))
    draw_holes(page, ground, view, [])
    _key(page, plan, name, metres)
    with staged(Path(path)) as draft:
        sheet.write_page(page, title, draft)


def _shapes(plan: ZonePlan) -> dict[int, shapely.Geometry]:
    from rasterio import Affine, features

    (west, south), found = plan.origin, dict[int, list[shapely.Geometry]]()
    zones, place = (
        np.ascontiguousarray(plan.zones.T),
        Affine(plan.cell_m, 0, west, 0, plan.cell_m, south),
    )
    for shape, number in features.shapes(zones, zones >= 0, transform=place):
        found.setdefault(int(number), []).append(shapely.geometry.shape(shape))
    return {number: shapely.MultiPolygon(each) for number, each in found.items()}


def _key(page: Page, plan: ZonePlan, name: str, metres: float) -> None:
    (x, y), areas, volumes = KEY_CORNER, plan.areas(), plan.zoning.volumes()
    shown = [
        pair
        for pair in zip(plan.zoning.names, plan.zoning.colours, strict=True)
        if volumes[pair[0]]
    ]
    page.add(Text(x, y - 12, "Zones", 9, is_bold=True))
    step = min(44, _KEY_HEIGHT / len(shown))
    for zone, colour in shown:
        page.box((x, y), (x + 20, y + 12), MUTED, colour)
        page.add(
            *(Text(x + 26, y + 9, line, 8, is_bold=True) for line in shortened(zone, 112, 8, True))
        )
        figures = (
            f"{areas[zone] / metres**2:,.0f} {name}² at this depth",
            f"{volumes[zone] / metres**3:,.0f} {name}³ in all",
        )
        for number, text in enumerate(figures[: int(step - 14) // 10]):
            page.add(Text(x + 26, y + 20 + 10 * number, text, 7.5, colour=MUTED))
        y += step
