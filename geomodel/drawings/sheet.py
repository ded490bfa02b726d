"""What sections and maps have in common: an A3 sheet with a title, and a plan of the site."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from geomodel.core.arrays import Floats
from geomodel.core.crs import crs_label, metres_per_unit
from geomodel.core.rounding import round_step
from geomodel.drawings.lettering import shortened
from geomodel.drawings.page import INK, MUTED, Page, Point, Strokes, Text
from geomodel.drawings.rendering import as_pdf, as_svg
from geomodel.ground.base import Ground

A3 = (1190.55, 841.89)
LEFT, RIGHT, HEAD, FOOT = 36.0, 1154.0, 30.0, 812.0
POINTS_PER_METRE = 72_000 / 25.4

_SCALES = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5)
_METHODS = {"tin": "TIN", "idw": "inverse distance", "kriging": "kriging", "lithology": "lithology"}


@dataclass(frozen=True, slots=True)
class View:
    """Puts `origin`, in metres, at `corner`, at the scales 1 to `across` and 1 to `up`."""

    origin: Point
    corner: Point
    across: float
    up: float

    def __call__(self, points: Floats) -> Floats:
        sizes = POINTS_PER_METRE / np.array([self.across, -self.up])
        return np.asarray((points - self.origin) * sizes + self.corner)

    def point(self, x: float, y: float) -> Point:
        left, top = self(np.array([x, y])).tolist()
        return left, top

    def lines(self, shape: shapely.Geometry) -> list[list[Point]]:
        """Return a shape's lines and rings on the page, without the points that cannot be seen."""
        parts = shapely.get_parts(shapely.get_parts(shapely.transform(shape, self)))
        is_area = shapely.get_dimensions(parts) == 2
        lines = shapely.simplify([*shapely.get_rings(parts[is_area]), *parts[~is_area]], 0.05)
        return [shapely.get_coordinates(line).tolist() for line in lines if not line.is_empty]


def scale_for(metres: float, points: float) -> float:
    """Return the largest customary scale at which a length fits."""
    return round_step(max(metres, 0.1) * POINTS_PER_METRE / points, _SCALES)


def unit_of(model: Ground) -> tuple[str, float]:
    """Return the name of the unit that lengths are shown in, and its length."""
    metres = metres_per_unit(model.crs)
    return ("m" if metres == 1 else "ft"), metres


def new_sheet(model: Ground, title: str, project: str, remarks: Iterable[str]) -> Page:
    page = Page(A3)
    page.box((LEFT, HEAD), (RIGHT, FOOT))
    page.line((LEFT, HEAD + 44), (RIGHT, HEAD + 44))
    for text, y, size in ((project or "Ground model", 15, 8), (title, 34, 15)):
        for line in shortened(text, 640, size, size > 8):
            page.add(Text(LEFT + 10, HEAD + y, line, size, is_bold=size > 8))
    for y, remark in zip(
        (16, 26, 36),
        (*remarks, crs_label(model.crs) if model.crs else "Local coordinates", _trust(model)),
        strict=False,
    ):
        page.add(Text(RIGHT - 10, HEAD + y - 1, remark, 7.5, "right", colour=MUTED))
    return page


def _trust(model: Ground) -> str:
    if not model.weights:
        return "Imported geology"
    methods = ", ".join(_METHODS.get(name, name) for name in model.weights)
    accuracy = model.validation.accuracy
    measured = "" if accuracy is None else f"; {accuracy:.0%} of a log is predicted from the others"
    return f"Interpolated by {methods}{measured}"


def scale_bar(page: Page, model: Ground, at: Point, scale: float, widest: float) -> None:
    name, metres = unit_of(model)
    length = round_step(widest / 2.5 / POINTS_PER_METRE * scale / metres)
    (x, y), width = at, length * metres * POINTS_PER_METRE / scale
    page.box((x, y), (x + width, y + 3))
    page.box((x, y), (x + width / 2, y + 3), fill=INK)
    page.add(
        Text(x, y - 3, "0", align="centre"),
        Text(x + width, y - 3, f"{length:,g} {name}", align="centre"),
    )


def north_arrow(page: Page, x: float, y: float) -> None:
    page.add(Strokes([[(x, y), (x + 4, y + 16), (x, y + 12), (x - 4, y + 16), (x, y)]], fill=INK))
    page.add(Text(x, y - 3, "N", 8, "centre", is_bold=True))


def dots(points: Floats, radius: float, colour: str = INK) -> Strokes:
    turns = np.linspace(0, 2 * np.pi, 9)
    rings = points[:, None] + radius * np.column_stack([np.cos(turns), np.sin(turns)])
    return Strokes(rings.tolist(), "#ffffff", 0.3, colour)


def write_page(page: Page, title: str, path: Path) -> None:
    is_svg = path.suffix.lower() == ".svg"
    path.write_bytes(as_svg(page).encode() if is_svg else as_pdf([("", page)], title))
